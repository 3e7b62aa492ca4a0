package dev.querybundle.processor.infer.function;

import dev.querybundle.processor.catalog.DeclaredFunction;
import dev.querybundle.processor.catalog.DeclaredTypes;
import dev.querybundle.processor.infer.Casts;
import dev.querybundle.processor.infer.Content;
import dev.querybundle.processor.infer.Fact;
import dev.querybundle.processor.infer.Grouping;
import dev.querybundle.processor.infer.Inference;
import dev.querybundle.processor.infer.Nulls;
import dev.querybundle.processor.infer.Operators;
import dev.querybundle.processor.infer.Parameters;
import dev.querybundle.processor.infer.Scope;
import dev.querybundle.processor.infer.Value;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Infers the results of aggregate and window functions. */
public final class Aggregates {
  /**
   * Here "total" is null when no row gives it a value, "lax" when there is no row, and "any" has
   * its argument's type.
   */
  private static final Map<String, FunctionSignature> COMMON =
      FunctionSignature.table(
          """
          integer never: count row_number rank dense_rank regr_count
          integer lax (integer): ntile
          small never: percent_rank cume_dist
          any total: min max sum avg any_value
          string total (string): group_concat string_agg
          """);

  private static final Map<String, FunctionSignature> SQLITE =
      FunctionSignature.table(
          """
          float never: total
          json never: json_group_array json_group_object
          blob never: jsonb_group_array jsonb_group_object
          float total (any float): median percentile percentile_cont percentile_disc
          float maybe: stdev variance lower_quartile upper_quartile mode
          """);

  private static final Map<String, FunctionSignature> POSTGRES =
      FunctionSignature.table(
          """
          boolean total: bool_and bool_or every
          scalar total: bit_and bit_or bit_xor stddev_pop var_pop range_agg range_intersect_agg xmlagg
          any total: mode
          array lax: array_agg
          json lax: json_agg jsonb_agg json_object_agg jsonb_object_agg
          scalar maybe: stddev stddev_samp variance var_samp corr covar_pop covar_samp
          any strict: percentile_cont percentile_disc
          """);

  /**
   * The rows that a call works on.
   *
   * @param each that a row is one of them
   * @param any that there is at least one
   */
  private record Rows(Fact each, Fact any, boolean window) {}

  private final Inference inference;

  public Aggregates(Inference inference) {
    this.inference = inference;
  }

  Value value(Expr.Call call, Scope scope) {
    Grouping grouping = scope.grouping;
    Expr.Window window = call.window();
    boolean sawInput = grouping.seesInput;
    List<Integer> namesBefore = new ArrayList<>();
    for (Scope each = scope; each != null; each = each.outer) {
      namesBefore.add(each.grouping.namesRead.size());
    }
    grouping.seesInput |= window == null;
    List<Value> arguments = inference.expressions.values(call.arguments(), scope);
    inference.expressions.order(call.order(), scope);
    Fact passes = call.filter() == null ? null : inference.conditions.holds(call.filter(), scope);
    grouping.seesInput = sawInput;
    Rows rows;
    if (window != null) {
      walk(window, scope);
      boolean ownRow = passes == null && holdsOwnRow(window, grouping);
      rows = new Rows(filtered(grouping.output, passes), ownRow ? Fact.always() : new Fact(), true);
    } else {
      Grouping owner = owner(scope, namesBefore).grouping;
      owner.aggregates = true;
      owner.aggregatesItself |= owner == grouping;
      Fact any = passes == null && owner == grouping ? grouping.notEmpty : new Fact();
      rows = new Rows(filtered(owner.input, passes), any, false);
    }
    Optional<DeclaredFunction> declared = inference.calls.declared(call);
    if (declared.isPresent()) {
      return inference.calls.declaredValue(declared.get(), arguments);
    }
    return inference.calls.trustsAggregate(call, arguments)
        ? inference.json.aggregate(
            call, arguments, builtIn(call.name(), arguments, rows), rows.each(), scope)
        : Value.unknown();
  }

  /** Walks a window's own expressions. */
  public void walk(Expr.Window window, Scope scope) {
    inference.expressions.values(window.partition(), scope);
    inference.expressions.order(window.order(), scope);
    for (Value offset : inference.expressions.values(window.offsets(), scope)) {
      inference.parameters.hint(offset, Type.INTEGER);
    }
  }

  private static Fact filtered(Fact row, @Nullable Fact passes) {
    return passes == null ? row : new Fact().implies(row).implies(passes);
  }

  /** An aggregate belongs to the innermost query whose columns it names. */
  private static Scope owner(Scope scope, List<Integer> namesBefore) {
    int level = 0;
    for (Scope each = scope; each != null; each = each.outer) {
      if (each.grouping.namesRead.size() != namesBefore.get(level++)) {
        return each;
      }
    }
    return scope;
  }

  private boolean holdsOwnRow(Expr.Window window, Grouping grouping) {
    String base = window.base();
    return window.holdsOwnRow()
        && (base == null
            || grouping.windows.entrySet().stream()
                .allMatch(
                    named ->
                        !inference.same(base, named.getKey()) || named.getValue().holdsOwnRow()));
  }

  private Value builtIn(String name, List<Value> arguments, Rows rows) {
    if (!arguments.isEmpty()
        && Set.of("lag", "lead", "first_value", "last_value", "nth_value").contains(name)) {
      return fromOtherRow(name, arguments, rows);
    }
    Map<String, FunctionSignature> own =
        switch (inference.dialect()) {
          case SQLITE -> SQLITE;
          case POSTGRESQL -> POSTGRES;
        };
    FunctionSignature signature = COMMON.getOrDefault(name, own.get(name));
    if (signature == null) {
      return Value.unknown();
    }
    signature.hint(arguments, inference.parameters);
    if (arguments.isEmpty()) {
      Value value = new Value(signature.result(), Fact.always());
      return name.equals("count") ? counted(value, rows.any()) : value;
    }
    Value first = arguments.get(0);
    Fact some = some(first, rows);
    Content content = content(name, signature, first.content());
    // Infinities of both signs add up to null on SQLite, as does one that leaves a window's frame.
    boolean sums =
        Set.of("sum", "avg", "total", "median", "percentile", "percentile_cont").contains(name);
    boolean mayCancel =
        inference.sqlite()
            && sums
            && Operators.asNumber(first.content()).size() != Content.Size.SMALL;
    Fact present =
        rows.window()
            ? new Fact()
            : inference.identity(List.of(name, rows.each(), content), arguments);
    switch (mayCancel ? Nulls.MAYBE : signature.nulls()) {
      case NEVER -> present.certainly();
      case TOTAL -> present.ifSo(some).implies(some);
      case LAX ->
          present.ifSo(
              name.equals("ntile") ? Fact.everywhere(rows.each(), first.present()) : rows.any());
      case STRICT ->
          present.ifAll(List.of(first.present(), some(arguments.get(arguments.size() - 1), rows)));
      default -> {}
    }
    Value value = new Value(content, present);
    if (name.equals("array_agg")) {
      return first.content().kind() == Kind.ARRAY
          ? value.with(Casts.ARRAY_OF_ARRAYS.from(content.flows()))
          : value.withItems(Fact.everywhere(rows.each(), first.present()));
    }
    return name.equals("count") ? counted(new Value(content, Fact.always()), some) : value;
  }

  /** The fact that at least one of the rows has a value for an argument. */
  private Fact some(Value argument, Rows rows) {
    if (rows.window()) {
      return Fact.all(List.of(rows.any(), argument.present()));
    }
    return inference
        .identity(List.of("some", rows.each(), rows.any()), List.of(argument))
        .implies(rows.any())
        .ifAll(List.of(rows.any(), Fact.everywhere(rows.each(), argument.present())));
  }

  private static Value counted(Value count, Fact some) {
    count.isNotZero().implies(some).ifSo(some);
    return count;
  }

  private Content content(String name, FunctionSignature signature, Content argument) {
    if (name.equals("sum") || name.equals("avg")) {
      inference.parameters.demand(
          argument, DeclaredTypes.of(Type.FLOAT), Parameters.Strength.GUESS);
      if (inference.postgres() && !argument.kind().isNumber()) {
        return Casts.SCALAR;
      }
      Content number = Operators.asNumber(argument);
      if (name.equals("sum") && inference.postgres() && number.kind() == Kind.INTEGER) {
        // The sum of bigints is a numeric, which divides into fractions.
        return Content.of(Type.decimal(0));
      }
      if (name.equals("sum")) {
        Content sum =
            number.type() == null ? Content.UNKNOWN : Content.of(number.type().type()).computed();
        return number.size() == Content.Size.SMALL ? sum.sized(number.size()) : sum;
      }
      boolean exact =
          number.kind() == Kind.DECIMAL || (inference.postgres() && number.kind() == Kind.INTEGER);
      return Content.of(exact ? Type.DECIMAL : Type.FLOAT)
          .computed()
          .sized(number.size() == Content.Size.SMALL ? number.size() : Content.Size.ANY);
    }
    if (name.startsWith("percentile") && inference.postgres()) {
      return Content.UNKNOWN;
    }
    boolean copies = signature.result().type() == null;
    return copies ? argument.constant(null).by(Content.Route.PASSED) : signature.result();
  }

  private Value fromOtherRow(String name, List<Value> arguments, Rows rows) {
    Value first = arguments.get(0);
    if (arguments.size() > 1) {
      inference.parameters.hint(arguments.get(1), Type.INTEGER);
    }
    Fact everyRow = Fact.everywhere(rows.each(), first.present());
    Fact present = new Fact();
    List<Content> contents = new ArrayList<>(List.of(first.content()));
    if (name.equals("first_value") || name.equals("last_value")) {
      present.ifAll(List.of(everyRow, rows.any()));
    } else if (arguments.size() == 3) {
      contents.add(arguments.get(2).content());
      present.ifAll(List.of(everyRow, arguments.get(1).present(), arguments.get(2).present()));
    }
    return new Value(
        inference.choices.union(contents, Content.Route.PASSED).constant(null), present);
  }
}
