package dev.querybundle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.querybundle.spi.Arguments;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Plan;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.RowQuery;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import dev.querybundle.spi.Type;
import dev.querybundle.spi.WriteQuery;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.function.Executable;

/** Queries for both dialects, built by hand. A call's values are a list, in parameter order. */
public final class TestQueries {
  /** Stands for a parameter that is left out. */
  public static final Object OMITTED = new Object();

  public static final List<Object> NONE = List.of();
  public static final Parameter ID = value("id", Type.INTEGER).postgres("int4");
  public static final Parameter NAME = value("name", Type.STRING).postgres("text").nullable();
  public static final String JAR =
      "CREATE TABLE jar (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE)";
  public static final WriteQuery<List<?>> ADD =
      write("INSERT INTO jar (id, name) VALUES (?, ?)", ID, NAME);
  public static final RowQuery<List<?>, Object> IDS =
      select(Type.INTEGER, "SELECT id AS v FROM jar ORDER BY id");

  private TestQueries() {}

  public static Parameter value(String name, Type type) {
    return Parameter.value("q", name, type);
  }

  public static List<Object> args(Object... values) {
    return Arrays.asList(values);
  }

  /** The values of {@link #ADD} for a jar that is named after its id. */
  public static List<Object> jar(long id) {
    return args(id, "jar " + id);
  }

  public static Query.Builder query(List<Parameter> parameters, Statement... statements) {
    return Query.named("q")
        .parameters(parameters.toArray(new Parameter[0]))
        .plan(Plan.of(Dialect.SQLITE, statements))
        .plan(Plan.of(Dialect.POSTGRESQL, statements));
  }

  /** A query of one statement, in which each {@code ?} is the next of these parameters. */
  public static Query.Builder query(Effect effect, String sql, Parameter... uses) {
    return query(
        Arrays.stream(uses).distinct().toList(), Statement.of(effect, Sql.text(sql, uses)));
  }

  public static WriteQuery<List<?>> write(String sql, Parameter... uses) {
    return write(query(Effect.WRITE, sql, uses));
  }

  public static WriteQuery<List<?>> write(Query.Builder query) {
    return WriteQuery.of(query.build(), TestQueries::bind);
  }

  public static RowQuery<List<?>, Object> select(Type type, String sql, Parameter... uses) {
    return scalars(type, query(Effect.READ, sql, uses));
  }

  /** Reads the nullable column named v. */
  public static RowQuery<List<?>, Object> scalars(Type type, Query.Builder query) {
    return RowQuery.of(
        query.columns(Column.nullable("v", type)).build(),
        TestQueries::bind,
        row ->
            type.item() == null
                ? row.getOrNull(0, type.javaClass())
                : type.item().item() == null
                    ? row.getListOrNull(0, type.item().javaClass())
                    : row.getNestedListOrNull(0, type.scalar().javaClass()));
  }

  public static void bind(List<?> values, Arguments arguments) {
    for (int i = 0; i < values.size(); i++) {
      if (!OMITTED.equals(values.get(i))) {
        arguments.set(i, values.get(i));
      }
    }
  }

  public static QueryException assertFails(ErrorCode code, Executable call) {
    QueryException failure = assertThrows(QueryException.class, call);
    assertThat(failure.errorCode()).as(failure + " from " + failure.getCause()).isEqualTo(code);
    return failure;
  }
}
