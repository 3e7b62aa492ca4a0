package dev.querybundle.processor.infer.function;

import dev.querybundle.processor.catalog.DeclaredFunction;
import dev.querybundle.processor.catalog.DeclaredTypes;
import dev.querybundle.processor.catalog.Routine;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.infer.Conditions;
import dev.querybundle.processor.infer.Content;
import dev.querybundle.processor.infer.Fact;
import dev.querybundle.processor.infer.Inference;
import dev.querybundle.processor.infer.Operators;
import dev.querybundle.processor.infer.Parameters;
import dev.querybundle.processor.infer.Scope;
import dev.querybundle.processor.infer.Union;
import dev.querybundle.processor.infer.Value;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Infers the result of a function call, and decides whether a name means the built-in function. */
public final class FunctionCalls {
  /** Volatile built-ins that neither write nor lock, and work on a replica. */
  private static final Set<String> HARMLESS =
      Set.of(
          "random",
          "random_normal",
          "randomblob",
          "clock_timestamp",
          "timeofday",
          "gen_random_uuid",
          "uuidv4",
          "uuidv7",
          "array_sample",
          "array_shuffle",
          "pg_sleep",
          "pg_sleep_for",
          "pg_sleep_until");

  /** Built-ins that are not volatile, and which a replica refuses all the same. */
  private static final Set<String> NEED_THE_PRIMARY =
      Set.of("txid_current", "pg_current_xact_id", "pg_walfile_name", "pg_walfile_name_offset");

  /** Words of PostgreSQL's grammar, which no function of the same name can take over. */
  private static final Set<String> GRAMMAR =
      Set.of("coalesce", "nullif", "greatest", "least", "grouping", "trim", "extract", "position");

  /** Where these overload a built-in name or operator, they give null only as it does. */
  private static final Set<String> EXTENSIONS =
      Set.of(
          "btree_gist", "citext", "fuzzystrmatch", "pg_trgm", "pgcrypto", "unaccent", "uuid-ossp");

  private final Inference inference;
  private final Aggregates aggregates;

  public FunctionCalls(Inference inference) {
    this.inference = inference;
    this.aggregates = new Aggregates(inference);
  }

  public Value value(Expr.Call call, Scope scope) {
    String name = call.name();
    noteEffect(name);
    Optional<DeclaredFunction> declared = declared(call);
    if (call.window() != null
        || declared.map(DeclaredFunction::aggregate).orElse(isAggregate(call))) {
      return aggregates.value(call, scope);
    }
    if (hasOverload(name, Routine.Sort.RETURNS_SET)) {
      scope.grouping.setCalls++;
    }
    if (inference.postgres() && !trusts(call)) {
      scope.grouping.mayAggregate |= hasOverload(name, Routine.Sort.AGGREGATE);
    }
    List<Value> arguments = inference.expressions.values(call.arguments(), scope);
    if (HARMLESS.contains(name) || !trusts(call)) {
      inference.volatileCalls++;
    }
    if (declared.isPresent()) {
      return declaredValue(declared.get(), arguments);
    }
    if (!trusts(call)) {
      return Value.unknown();
    }
    if (name.equals("coalesce") || name.equals("ifnull")) {
      call.arguments()
          .subList(0, Math.max(0, arguments.size() - 1))
          .forEach(inference.parameters::testedForNull);
    }
    Value value =
        switch (inference.dialect()) {
          case SQLITE -> new SqliteFunctions(inference).value(name, arguments);
          case POSTGRESQL -> new PostgresFunctions(inference).value(name, arguments, scope);
        };
    value = inference.json.call(call, arguments, value, scope);
    // Two calls of a volatile function are two values.
    return HARMLESS.contains(name) ? value.withPresence(new Fact().ifSo(value.present())) : value;
  }

  Optional<DeclaredFunction> declared(Expr.Call call) {
    return inference.schema.declared(call.name(), call.arguments().size());
  }

  Value declaredValue(DeclaredFunction function, List<Value> arguments) {
    for (int i = 0; i < arguments.size(); i++) {
      Kind kind = function.arguments().get(i);
      SqlType type = kind == Kind.ANY ? null : DeclaredTypes.of(Type.of(kind));
      inference.parameters.demand(arguments.get(i).content(), type, Parameters.Strength.COMPARED);
    }
    Content content =
        function.result() == Kind.ANY ? Content.UNKNOWN : Content.of(Type.of(function.result()));
    return new Value(content, function.nullable() ? new Fact() : Fact.always());
  }

  public void noteEffect(String name) {
    for (Routine routine : routines(name)) {
      if (routine.mayWrite() && !(routine.builtIn() && HARMLESS.contains(name))) {
        inference.mayHave(Effect.CALL);
      } else if (!routine.builtIn() || NEED_THE_PRIMARY.contains(name)) {
        // Even a stable function may call one that writes.
        inference.mayHave(Effect.SELECT);
      }
    }
  }

  /** Notes a function that is reached by an operator, as a field, or in text that is not parsed. */
  public void noteHiddenCall(String name) {
    noteEffect(name);
    inference.uncountable |= hasOverload(name, Routine.Sort.RETURNS_SET);
  }

  public boolean trusts(Expr.Call call) {
    if (call.variadic()) {
      return false;
    }
    if (call.schema() != null) {
      return call.schema().equals("pg_catalog") || (inference.provesMore() && trusts(call.name()));
    }
    return (inference.postgres() && GRAMMAR.contains(call.name())) || trusts(call.name());
  }

  public boolean trusts(String name) {
    return routines(name).stream()
        .allMatch(
            routine ->
                routine.builtIn()
                    || (inference.provesMore() && EXTENSIONS.contains(routine.extension())));
  }

  /**
   * Whether an operator is the engine's own. One that the schema overloads still is where both
   * operands are of one plain type, since the engine's exact match is found first.
   */
  public boolean trustsOperator(String operator, Value left, Value right) {
    if (!inference.postgres() || trusts(operator)) {
      return true;
    }
    Content first = takesOthersType(left) ? right.content() : left.content();
    Content second = takesOthersType(right) ? first : right.content();
    boolean numbers = first.kind().isNumber() && first.kind() == second.kind();
    boolean texts = Operators.isText(first) && Operators.isText(second);
    boolean alike = isPlain(first) && isPlain(second) && first.kind() == second.kind();
    boolean builtIn =
        (alike && Conditions.compares(operator))
            || (numbers && Set.of("+", "-", "*", "/").contains(operator))
            || (texts && Set.of("||", "~~", "~~*", "~").contains(operator));
    if (!builtIn) {
      noteHiddenCall(operator);
    }
    return builtIn;
  }

  /** Whether an aggregate is the engine's own, as min and max are of any plain type. */
  boolean trustsAggregate(Expr.Call call, List<Value> arguments) {
    return trusts(call)
        || (inference.postgres()
            && call.schema() == null
            && Set.of("min", "max").contains(call.name())
            && arguments.size() == 1
            && isOrdered(arguments.get(0).content()));
  }

  private static boolean takesOthersType(Value value) {
    return value.content().isOpen() || value.content().text() != null;
  }

  private static boolean isOrdered(Content content) {
    Kind kind = content.kind();
    return Operators.isText(content)
        || kind.isNumber()
        || kind == Kind.DATE
        || Union.isMoment(kind);
  }

  private static boolean isPlain(Content content) {
    return isOrdered(content) || content.kind() == Kind.BOOLEAN || content.kind() == Kind.UUID;
  }

  private boolean isAggregate(Expr.Call call) {
    String name = call.name();
    if (inference.sqlite() && (name.equals("min") || name.equals("max"))) {
      return call.arguments().size() == 1;
    }

    // Without OVER, the names of window functions such as rank are aggregates.
    return hasOverload(name, Routine.Sort.AGGREGATE)
        && routines(name).stream()
            .allMatch(r -> r.sort() == Routine.Sort.AGGREGATE || r.sort() == Routine.Sort.WINDOW);
  }

  private boolean hasOverload(String name, Routine.Sort sort) {
    return routines(name).stream().anyMatch(routine -> routine.sort() == sort);
  }

  private List<Routine> routines(String name) {
    return inference.schema.catalog().routines(name);
  }
}
