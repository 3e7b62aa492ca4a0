package dev.querybundle.processor.infer;

import dev.querybundle.processor.catalog.DeclaredTypes;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Notes on a value how it is {@link Built}. It does nothing unless the probe asks about JSON. */
public final class JsonBuilders {
  private static final Set<String> AGGREGATES =
      Set.of("json_agg", "jsonb_agg", "array_agg", "json_group_array");

  private final Inference inference;

  JsonBuilders(Inference inference) {
    this.inference = inference;
  }

  public Value call(Expr.Call call, List<Value> arguments, Value result, Scope scope) {
    if (!inference.schema.describesJson) {
      return result;
    }
    return with(
        result,
        switch (call.name()) {
          case "coalesce", "ifnull", "nullif", "iif", "if" -> result.content().built();
          case "json_build_object", "jsonb_build_object" -> object(call, arguments, scope);
          // PostgreSQL's function of this name makes every value text.
          case "json_object" -> inference.sqlite() ? object(call, arguments, scope) : null;
          case "json_array", "json_build_array", "jsonb_build_array" ->
              arguments.isEmpty() ? new Built.Empty() : null;
          case "to_json", "to_jsonb", "row_to_json", "array_to_json" ->
              Built.isJson(arguments.get(0).content().built())
                  ? arguments.get(0).content().built()
                  : null;
          case "json" -> parsed(arguments.get(0), scope);
          case "quote" -> quoted(arguments.get(0), scope);
          default -> null;
        });
  }

  /** Any other aggregate drops what is known, since it may give the value of another row. */
  public Value aggregate(
      Expr.Call call, List<Value> arguments, Value result, Fact eachRow, Scope scope) {
    if (!inference.schema.describesJson) {
      return result;
    }
    SqlType summed =
        call.name().equals("sum") && inference.postgres()
            ? arguments.get(0).content().type()
            : null;
    if (summed != null && Set.of("int2", "int4").contains(summed.name())) {
      // Inference takes every sum of integers for a numeric, which only that of bigints is.
      return with(result, new Built.Cast(DeclaredTypes.of(Type.INTEGER)));
    }
    return with(
        result,
        AGGREGATES.contains(call.name())
            ? new Built.Items(member("", call, arguments, 0), around(scope).implies(eachRow))
            : null);
  }

  Value cast(Value operand, String type, Value result) {
    if (!inference.schema.describesJson || !inference.postgres()) {
      return result;
    }
    if (result.content().kind() == Kind.JSON) {
      return with(result, asJson(operand.content()));
    }
    SqlType exact =
        switch (type.replaceFirst("^pg_catalog\\.", "").replaceAll("\\s*\\(.*\\)", "")) {
          case "smallint", "int2", "int", "integer", "int4" ->
              new SqlType(Type.INTEGER, "int4", false);
          case "date" -> DeclaredTypes.of(Type.DATE);
          case "timestamp", "timestamp without time zone" -> DeclaredTypes.of(Type.TIMESTAMP);
          case "timestamptz", "timestamp with time zone" -> DeclaredTypes.of(Type.INSTANT);
          case "interval" -> DeclaredTypes.of(Type.INTERVAL);
          case "uuid" -> DeclaredTypes.of(Type.UUID);
          default -> null;
        };
    return with(result, exact == null ? null : new Built.Cast(exact));
  }

  Value row(FromItem table) {
    Value whole = table.whole();
    List<Field> fields =
        table.shape().fields().stream().filter(field -> field.role() != Field.Role.HIDDEN).toList();
    if (!inference.schema.describesJson || (table.function() && fields.size() == 1)) {
      return whole;
    }
    List<Built.Member> members = new ArrayList<>();
    for (Field field : fields) {
      if (field.name() == null) {
        return with(
            whole,
            new Built.Unknown(
                "is a row with a column whose name cannot be told; name each with AS"));
      }
      members.add(new Built.Member(field.name(), field.value(), false));
    }
    return with(whole, new Built.Members(members, table.shape().row()));
  }

  private static Built object(Expr.Call call, List<Value> arguments, Scope scope) {
    List<Built.Member> members = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i += 2) {
      String key = arguments.get(i).content().text();
      if (key == null || i + 1 == arguments.size()) {
        return new Built.Unknown(
            "has a key that is computed or has no value; write each as a string in quotes, before its value");
      }
      members.add(member(key, call, arguments, i + 1));
    }
    return new Built.Members(members, here(scope));
  }

  private static Built.Member member(String key, Expr.Call call, List<Value> arguments, int index) {
    boolean parsed =
        call.arguments().get(index) instanceof Expr.Call inner && inner.name().equals("json");
    return new Built.Member(key, arguments.get(index), parsed);
  }

  private static Built parsed(Value text, Scope scope) {
    Built json = asJson(text.content());
    return json != null ? json : new Built.Encoded(text, false, here(scope));
  }

  private static @Nullable Built quoted(Value value, Scope scope) {
    Kind kind = value.content().kind();
    return kind == Kind.FLOAT || kind == Kind.DECIMAL || kind == Kind.BLOB
        ? new Built.Encoded(value, true, here(scope))
        : null;
  }

  static @Nullable Built asJson(Content content) {
    return "[]".equals(content.text())
        ? new Built.Empty()
        : Built.isJson(content.built()) ? content.built() : null;
  }

  private static Fact here(Scope scope) {
    return around(scope).implies(currentRow(scope));
  }

  /** The rows that a subquery can refer to. A query has no tables yet while its FROM is walked. */
  private static Fact around(Scope scope) {
    Fact rows = new Fact();
    for (Scope outer = scope.outer; outer != null; outer = outer.outer) {
      if (!outer.tables.sources().isEmpty()) {
        rows.implies(currentRow(outer));
      }
    }
    return rows;
  }

  private static Fact currentRow(Scope scope) {
    return scope.grouping.seesInput ? scope.grouping.input : scope.grouping.output;
  }

  private static Value with(Value value, @Nullable Built built) {
    return value.with(value.content().builtAs(built));
  }
}
