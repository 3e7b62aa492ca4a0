package dev.querybundle.processor.infer;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.DeclaredTypes;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers what a probe's statements do with each parameter, and on SQLite settles its type. */
public final class Parameters {
  /** How firmly a use calls for a type; a firmer one overrules the weaker. */
  public enum Strength {
    /** Only that it is a number. */
    GUESS,
    /** What is usual there, though SQLite would make sense of other types. */
    HINT,
    COMPARED,
    STORED
  }

  private record Demand(SqlType type, Strength strength, int statement, int offset) {}

  /** One parameter. */
  private static final class Uses {
    final List<Demand> demands = new ArrayList<>();
    final Set<ColumnName> storedIn = new LinkedHashSet<>();
    final Set<ColumnName> comparedWith = new LinkedHashSet<>();
    final Set<List<Integer>> storingPlaces = new HashSet<>();
    final Set<List<Integer>> passingPlaces = new HashSet<>();
    final Set<List<Integer>> nullablePlaces = new HashSet<>();
    boolean castIntoNullable;
    boolean refusedNull;
    boolean testedForNull;
    int places;
    @Nullable Finding besideJson;
    @Nullable SqlType type;

    boolean takesNull() {
      return testedForNull ? !refusedNull : castIntoNullable && nullablePlaces.size() == places;
    }
  }

  private static final List<Kind> NARROW_TO_WIDE = List.of(Kind.INTEGER, Kind.FLOAT, Kind.DECIMAL);

  private final List<Probe.Input> inputs;
  private final Dialect dialect;
  private final List<Uses> uses = new ArrayList<>();
  private int statement;
  private List<SqlType> sent = List.of();

  Parameters(List<Probe.Input> inputs, Dialect dialect) {
    this.inputs = inputs;
    this.dialect = dialect;
    inputs.forEach(input -> uses.add(new Uses()));
  }

  /** Counts the places from the tokens, so that one in text that is not understood counts too. */
  void begin(Checker.Accepted accepted, String sql) {
    statement = accepted.statement();
    sent = accepted.parameterTypes();
    if (inputs.isEmpty()) {
      return;
    }
    for (Token token : Lexer.significant(sql, dialect)) {
      Expr.Parameter parameter = Expr.Parameter.of(token);
      if (parameter != null && has(parameter)) {
        uses.get(parameter.index()).places++;
      }
    }
  }

  boolean has(Expr.Parameter parameter) {
    return parameter.index() < inputs.size();
  }

  Probe.Input input(Expr.Parameter parameter) {
    return inputs.get(parameter.index());
  }

  /** Only where the engine reports types. */
  SqlType sentAs(Expr.Parameter parameter) {
    return sent.get(parameter.index());
  }

  Content content(Expr.Parameter parameter) {
    Kind declared = input(parameter).declared();
    SqlType type = uses.get(parameter.index()).type;
    if (declared != null && declared != Kind.ARRAY && declared != Kind.ANY) {
      type = DeclaredTypes.of(Type.of(declared));
    }
    // PostgreSQL may bind a declared integer as a numeric, so only the engine knows the type.
    Content content =
        type == null || SqlType.isReportedBy(dialect)
            ? Content.OPEN
            : Content.of(Union.unscaled(type));
    if (content.kind() == Kind.FLOAT) {
      content = content.sized(Content.Size.FINITE);
    } else if (content.kind() == Kind.DATE || Union.isMoment(content.kind())) {
      content = content.in(Content.Form.BOUND_TIME);
    }
    return content.from(Set.of(new Content.Flow(parameter, Content.Route.DIRECT)));
  }

  public void hint(Value value, Type type) {
    demand(value.content(), DeclaredTypes.of(type), Strength.HINT);
  }

  public void demand(Content content, @Nullable SqlType type, Strength strength) {
    if (type == null || SqlType.isReportedBy(dialect)) {
      return;
    }
    for (Content.Flow flow : content.flows()) {
      boolean computed = flow.route() == Content.Route.COMPUTED;
      if (computed && !type.type().kind().isNumber()) {
        continue;
      }
      Strength own = computed && strength != Strength.GUESS ? Strength.HINT : strength;
      SqlType wanted = own == Strength.STORED ? type : Union.unscaled(type);
      List<Demand> demands = uses.get(flow.parameter().index()).demands;
      if (demands.stream()
          .noneMatch(d -> d.strength() == own && d.type().type().equals(wanted.type()))) {
        demands.add(new Demand(wanted, own, statement, flow.parameter().offset()));
      }
    }
  }

  void compared(Content content, Content other) {
    // A type that itself came from a parameter or a constant is no evidence against another.
    boolean firm = other.flows().isEmpty() && other.literal() == null;
    demand(content, other.type(), firm ? Strength.COMPARED : Strength.HINT);
    for (Content.Flow flow : content.flows()) {
      if (flow.route() != Content.Route.COMPUTED) {
        Uses own = uses.get(flow.parameter().index());
        own.comparedWith.addAll(other.origins());
        Probe.Input input = input(flow.parameter());
        if (other.form() == Content.Form.FROM_JSON && own.besideJson == null && !input.list()) {
          own.besideJson =
              Finding.of(
                  Message.TEXT_BESIDE_JSON, statement, flow.parameter().offset(), input.name());
        }
      }
    }
  }

  void stored(Content content, ColumnName column, @Nullable SqlType type) {
    demand(content, type, Strength.STORED);
    for (Content.Flow flow : content.flows()) {
      Uses own = uses.get(flow.parameter().index());
      if (flow.route() != Content.Route.COMPUTED) {
        own.storedIn.add(column);
        own.passingPlaces.add(List.of(statement, flow.parameter().offset()));
      }
      if (flow.route() == Content.Route.DIRECT) {
        own.storingPlaces.add(List.of(statement, flow.parameter().offset()));
      }
    }
  }

  /** Notes an expression whose being null the statement provides for. */
  public void testedForNull(Expr expr) {
    if (expr.uncast() instanceof Expr.Parameter parameter && has(parameter)) {
      uses.get(parameter.index()).testedForNull = true;
    }
  }

  /** Notes the very expression that is stored in a table's column. */
  void written(Expr expr, Relation.Attribute column) {
    if (expr.uncast() instanceof Expr.Parameter parameter && has(parameter)) {
      Uses own = uses.get(parameter.index());
      if (column.takesNull()) {
        own.nullablePlaces.add(List.of(statement, parameter.offset()));
        own.castIntoNullable |= expr instanceof Expr.Cast;
      } else {
        own.refusedNull = true;
      }
    }
  }

  /** Chooses each type from the uses seen so far, and tells whether any has changed. */
  boolean settle() {
    boolean changed = false;
    for (int i = 0; i < uses.size(); i++) {
      Uses own = uses.get(i);
      SqlType type = choose(own.demands);
      changed |= inputs.get(i).declared() == null && !Objects.equals(type, own.type);
      own.type = type;
    }
    return changed;
  }

  /** What is wrong with the types that were chosen. */
  List<Finding> findings() {
    List<Finding> findings = new ArrayList<>();
    for (int i = 0; i < uses.size(); i++) {
      SqlType chosen = uses.get(i).type;
      Finding besideJson = uses.get(i).besideJson;
      if (chosen == null && inputs.get(i).declared() == null && besideJson != null) {
        findings.add(besideJson);
      }
      if (chosen == null || inputs.get(i).declared() != null) {
        continue;
      }
      Kind kind = chosen.type().kind();
      String name = inputs.get(i).name();
      firm(uses.get(i).demands).stream()
          .filter(demand -> !agree(kind, demand.type().type().kind()))
          .findFirst()
          .map(
              demand ->
                  Finding.of(
                      Message.PARAMETER_CONFLICT,
                      demand.statement(),
                      demand.offset(),
                      name,
                      kind.key(),
                      demand.type().type().kind().key()))
          .ifPresent(findings::add);
    }
    return findings;
  }

  /** The parameters whose every use so far is stored, as it is or as one of several choices. */
  Set<Integer> onlyStoredSoFar() {
    return IntStream.range(0, uses.size())
        .filter(
            i ->
                uses.get(i).passingPlaces.size() == uses.get(i).places
                    && uses.get(i).comparedWith.isEmpty())
        .boxed()
        .collect(Collectors.toSet());
  }

  /** The answer for each parameter; the engine's own types come first. */
  List<Analysis.Use> uses(Map<Integer, SqlType> exact, Probe.Detail detail) {
    List<Analysis.Use> answers = new ArrayList<>();
    for (int i = 0; i < uses.size(); i++) {
      Uses own = uses.get(i);
      Kind declared = inputs.get(i).declared();
      SqlType type = declared == null ? own.type : forDeclared(declared, firm(own.demands));
      answers.add(
          new Analysis.Use(
              exact.containsKey(i) ? exact.get(i) : type,
              List.copyOf(own.storedIn),
              own.places > 0 && own.storingPlaces.size() == own.places,
              List.copyOf(own.comparedWith),
              detail == Probe.Detail.FULL && own.takesNull()));
    }
    return answers;
  }

  /** A declared type settles a conflict, so it is measured against the uses that it suits. */
  private static @Nullable SqlType forDeclared(Kind declared, List<Demand> demands) {
    List<Demand> suited =
        demands.stream()
            .filter(
                demand -> {
                  Kind kind = demand.type().type().kind();
                  return kind == declared
                      || (kind.isNumber() && declared.isNumber())
                      || (declared == Kind.STRING && demand.type().storedAsText());
                })
            .toList();
    return choose(suited.isEmpty() ? demands : suited);
  }

  private static List<Demand> firm(List<Demand> demands) {
    return demands.stream().filter(d -> d.strength().compareTo(Strength.COMPARED) >= 0).toList();
  }

  private static @Nullable SqlType choose(List<Demand> demands) {
    Demand best = null;
    for (Demand demand : demands) {
      int firmer = best == null ? 1 : demand.strength().compareTo(best.strength());
      if (best == null
          || firmer > 0
          || (firmer == 0 && refines(demand.type().type(), best.type().type()))) {
        best = demand;
      }
    }
    return best == null ? null : best.type();
  }

  /** Whether the first type serves both uses better than the second. */
  private static boolean refines(Type first, Type second) {
    Kind kind = first.kind();
    Kind other = second.kind();
    if (kind == other) {
      return second.scale() != null && (first.scale() == null || first.scale() > second.scale());
    }
    if (kind.isNumber() && other.isNumber()) {
      return NARROW_TO_WIDE.indexOf(kind) > NARROW_TO_WIDE.indexOf(other);
    }
    return agree(kind, other) && (other == Kind.STRING || kind == Kind.BOOLEAN);
  }

  private static boolean agree(Kind first, Kind second) {
    Set<Kind> both = EnumSet.of(first, second);
    return first == second
        || both.stream().allMatch(Kind::isNumber)
        || both.stream().allMatch(Union::isMoment)
        || both.equals(EnumSet.of(Kind.BOOLEAN, Kind.INTEGER))
        || (both.contains(Kind.STRING) && both.stream().allMatch(Union::isText));
  }
}
