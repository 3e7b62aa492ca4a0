package dev.querybundle.processor.infer;

import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.DeclaredTypes;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The type of a value, and what is known of its range, apart from whether it is null.
 *
 * @param type null if it cannot be told
 * @param origins the table columns that it is a copy of; empty if it is computed
 * @param flows the parameters that it comes from
 * @param literal the constant that it is
 * @param built how the query has built it; null unless the probe asks about JSON
 */
public record Content(
    @Nullable SqlType type,
    Form form,
    Size size,
    Set<ColumnName> origins,
    boolean guaranteed,
    Set<Flow> flows,
    Expr.@Nullable Literal literal,
    @Nullable Built built) {

  public static final Content UNKNOWN = of((SqlType) null);
  public static final Content OPEN = UNKNOWN.in(Form.OPEN);
  public static final Content FROM_JSON = UNKNOWN.in(Form.FROM_JSON);
  public static final Content BOOLEAN = of(Type.BOOLEAN);
  public static final Content INTEGER = of(Type.INTEGER);
  public static final Content STRING = of(Type.STRING);

  /** What is known beyond the type. */
  public enum Form {
    PLAIN,
    /** Takes its type from its neighbours: NULL, or a parameter that has none yet. */
    OPEN,
    /**
     * A decimal that SQLite has computed in floating point, and that may be off in its last bits.
     */
    INEXACT,
    /** Whatever a JSON document holds at some path, on SQLite. */
    FROM_JSON,
    /** Text that SQLite's arithmetic reads as an integer. */
    DIGITS,
    /** A date or time that is valid and finite. */
    REAL_TIME,
    /** A date parameter on SQLite, which is valid but may lie at the very end of the range. */
    BOUND_TIME
  }

  /** How large a number may be. SQLite turns infinity less infinity, or times zero, into null. */
  public enum Size {
    /** Far from overflowing. */
    SMALL,
    FINITE,
    ANY;

    Size or(Size other) {
      return compareTo(other) >= 0 ? this : other;
    }
  }

  /** How a parameter reaches a value. */
  public enum Route {
    /** The value is the parameter, and this is the only thing done with it there. */
    DIRECT,
    /** The value may be the parameter, unchanged. */
    PASSED,
    /** The value is worked out from the parameter. */
    COMPUTED
  }

  /** One use of a parameter. */
  public record Flow(Expr.Parameter parameter, Route route) {}

  Content(
      @Nullable SqlType type,
      Form form,
      Size size,
      Set<ColumnName> origins,
      boolean guaranteed,
      Set<Flow> flows,
      Expr.@Nullable Literal literal) {
    this(type, form, size, origins, guaranteed, flows, literal, null);
  }

  public static Content of(@Nullable SqlType type) {
    Kind kind = type == null ? Kind.ANY : type.type().kind();
    boolean small = kind == Kind.INTEGER || kind == Kind.DECIMAL || kind == Kind.BOOLEAN;
    Size size = small ? Size.SMALL : Size.ANY;
    return new Content(type, Form.PLAIN, size, Set.of(), false, Set.of(), null);
  }

  public static Content of(Type type) {
    return of(DeclaredTypes.of(type));
  }

  public static Content of(Relation table, Relation.Attribute column) {
    Content plain = of(column.type());
    Set<ColumnName> origin = Set.of(new ColumnName(table.qualifiedName(), column.name()));
    Content content =
        new Content(
            plain.type, plain.form, plain.size, origin, column.guaranteed(), Set.of(), null);
    return column.generated() ? content.computed() : content;
  }

  /** The type's kind, or ANY if there is no type. */
  public Kind kind() {
    return type == null ? Kind.ANY : type.type().kind();
  }

  public boolean isOpen() {
    return form == Form.OPEN;
  }

  /** Whether it is a number to SQLite's functions, which count a boolean as one. */
  public boolean isNumeric() {
    return kind().isNumber() || kind() == Kind.BOOLEAN;
  }

  /** The constant number that it is. */
  public @Nullable BigDecimal number() {
    return literal == null ? null : Constants.number(literal);
  }

  /** The constant string that it is. */
  public @Nullable String text() {
    return literal != null && literal.sort() == Expr.Literal.Sort.STRING ? literal.text() : null;
  }

  /** The most digits that it can have after the point, if it is an exact number. */
  @Nullable Integer scale() {
    BigDecimal number = number();
    if (number != null) {
      return Math.max(number.scale(), 0);
    }
    if (kind() == Kind.INTEGER || kind() == Kind.BOOLEAN) {
      return 0;
    }
    return type == null ? null : type.type().scale();
  }

  public Content in(Form newForm) {
    return new Content(type, newForm, size, origins, guaranteed, flows, literal, built);
  }

  /** The same content as the result of arithmetic, which is exact only on whole numbers. */
  public Content computed() {
    return kind() == Kind.DECIMAL && !Objects.equals(scale(), 0) ? in(Form.INEXACT) : this;
  }

  public Content sized(Size newSize) {
    return new Content(type, form, newSize, origins, guaranteed, flows, literal, built);
  }

  Content typed(@Nullable SqlType newType) {
    return new Content(newType, form, size, origins, guaranteed, flows, literal, built);
  }

  public Content constant(Expr.@Nullable Literal newLiteral) {
    return new Content(type, form, size, origins, guaranteed, flows, newLiteral, built);
  }

  Content builtAs(@Nullable Built newBuilt) {
    return new Content(type, form, size, origins, guaranteed, flows, literal, newBuilt);
  }

  public Content from(Set<Flow> newFlows) {
    return new Content(type, form, size, origins, guaranteed, newFlows, literal, built);
  }

  /** The same content, which its parameters reach no more directly than by this route. */
  public Content by(Route route) {
    return flows.isEmpty() ? this : from(flows(List.of(this), route));
  }

  public static Set<Flow> flows(List<Content> contents, Route route) {
    Set<Flow> flows = new LinkedHashSet<>();
    for (Content content : contents) {
      for (Flow flow : content.flows) {
        flows.add(flow.route().compareTo(route) >= 0 ? flow : new Flow(flow.parameter(), route));
      }
    }
    return flows;
  }
}
