package dev.querybundle.processor.infer;

import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.catalog.DeclaredTypes;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.List;

/** Infers the result of a cast, by each dialect's names for types. */
public final class Casts {
  /** A PostgreSQL value of some type that is neither JSON nor an array. */
  public static final Content SCALAR = Content.of(new SqlType(Type.STRING, "scalar", false));

  public static final Content ARRAY =
      Content.of(new SqlType(Type.arrayOfNullable(Type.ANY), "array", false));

  /** An array that is built of arrays. PostgreSQL's own type for it says nothing of dimensions. */
  public static final Content ARRAY_OF_ARRAYS =
      Content.of(new SqlType(Type.arrayOf(Type.arrayOfNullable(Type.ANY)), "array", false));

  private final Inference inference;

  Casts(Inference inference) {
    this.inference = inference;
  }

  Value value(Value operand, String type) {
    return switch (inference.dialect()) {
      case SQLITE -> sqlite(operand, type);
      case POSTGRESQL -> postgres(operand, type);
    };
  }

  private Value sqlite(Value operand, String name) {
    Content from = operand.content();
    SqlType named = DeclaredTypes.of(name);
    inference.parameters.demand(from, named, Parameters.Strength.HINT);
    Type affinity = DeclaredTypes.byAffinity(name);
    Content content = named == null ? Content.of(Type.DECIMAL) : Content.of(named);
    if (affinity == null && named != null && named.storedAsText()) {
      // CAST('2024-05-01' AS DATE) is the number 2024, which is surely not what was meant.
      content = Content.UNKNOWN;
    } else if (content.kind() == Kind.FLOAT || content.kind() == Kind.DECIMAL) {
      // A cast rounds nothing, whatever scale it names.
      content = content.sized(Operators.asNumber(from).size());
      content = from.form() == Content.Form.INEXACT ? content.in(from.form()) : content;
    }
    Value result = inference.value("as " + name, List.of(operand), Nulls.TOTAL, content);
    if (content.kind() == Kind.FLOAT && from.isNumeric()) {
      result.isNotZero().ifSo(operand.isNotZero());
    }
    return result;
  }

  private Value postgres(Value operand, String name) {
    Content from = operand.content();
    Content content = postgresType(name);
    if (Operators.isText(content) && Operators.isText(from) && !name.contains("(")) {
      // The server writes such casts into views by itself.
      content = from.typed(content.type());
    }
    boolean finite =
        from.form() == Content.Form.REAL_TIME
            || (from.text() != null && !Names.lower(from.text()).contains("inf"));
    if (finite && name.matches("(date|timestamp|interval).*")) {
      content = content.in(Content.Form.REAL_TIME);
    }
    // A JSON null casts to SQL's null, and so does an infinite timestamp to a time.
    boolean mayBeJson = from.kind() == Kind.JSON || (from.kind() == Kind.ANY && !from.isOpen());
    boolean makesNull =
        (mayBeJson && content.isNumeric())
            || (content.kind() == Kind.TIME
                && !finite
                && from.kind() != Kind.TIME
                && !from.isOpen());
    Value result =
        inference.value("as " + name, List.of(operand), Nulls.totalIf(!makesNull), content);
    return content.kind() == Kind.ARRAY ? result.withItems(operand.items()) : result;
  }

  /** An array of such items. It is known not to hold composites only if they are. */
  static Content arrayOf(Content item) {
    boolean plain =
        item.kind() == Kind.STRING
            ? Operators.isText(item) || item.equals(SCALAR)
            : item.kind() != Kind.ANY && item.kind() != Kind.ARRAY;
    return plain
        ? Content.of(new SqlType(Type.arrayOfNullable(Type.of(item.kind())), "string[]", false))
        : ARRAY;
  }

  /** Only what tells nullability and scale is needed, since the engine gives the exact type. */
  private static Content postgresType(String name) {
    if (name.endsWith("]") || name.endsWith(" array")) {
      String item = name.replaceFirst("(?s)( array)?\\s*(\\[.*)?$", "");
      return item.equals(name) ? ARRAY : arrayOf(postgresType(item));
    }
    String base = name.replaceFirst("^pg_catalog\\.", "").replaceAll("\\s*\\(.*\\)", "");
    return switch (base) {
      case "smallint", "int", "integer", "bigint", "int2", "int4", "int8" -> Content.INTEGER;
      case "real", "float", "float4", "float8", "double precision" -> Content.of(Type.FLOAT);
      case "numeric", "decimal", "dec" ->
          Content.of(DeclaredTypes.of(name.replaceFirst("^[^(]*", "numeric")));
      case "bool", "boolean" -> Content.BOOLEAN;
      case "text", "varchar", "character varying", "char", "character", "bpchar", "name" ->
          Content.STRING;
      case "json", "jsonb" -> Content.of(Type.JSON);
      case "time", "timetz", "time with time zone", "time without time zone" ->
          Content.of(Type.TIME);
      case "bytea" -> Content.of(Type.BLOB);
      default ->
          base.matches("date|uuid|tsvector|tsquery|(timestamp|interval).*")
              ? SCALAR
              : Content.UNKNOWN;
    };
  }
}
