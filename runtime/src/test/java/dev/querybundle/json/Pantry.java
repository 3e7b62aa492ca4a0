package dev.querybundle.json;

import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Plan;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.QueryIndex;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import dev.querybundle.spi.Type;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;

/** A small real database, and short ways to make queries named "q" for it. */
final class Pantry implements AutoCloseable {
  private final Connection connection;
  private final Db db;

  Pantry(Dialect dialect) throws IOException, SQLException {
    connection =
        DriverManager.getConnection(
            dialect == Dialect.SQLITE
                ? "jdbc:sqlite::memory:"
                : TestDatabases.postgres().newDatabase());
    db = Db.of(connection);
    execute(
        """
        CREATE TABLE shelf (id INTEGER PRIMARY KEY, label TEXT NOT NULL);
        CREATE TABLE jar (id INTEGER PRIMARY KEY, shelf_id INTEGER, name TEXT NOT NULL, lid TEXT);
        INSERT INTO shelf VALUES (1, 'top'), (2, 'low');
        INSERT INTO jar VALUES (10, 1, '50% fig', 'tin'), (11, 1, 'a_b\\c', NULL), (12, NULL, '500 g', NULL)
        """);
  }

  static Query.Builder query(Effect effect, Sql... parts) {
    Statement statement = Statement.of(effect, parts);
    return Query.named("q")
        .plan(Plan.of(Dialect.SQLITE, statement))
        .plan(Plan.of(Dialect.POSTGRESQL, statement));
  }

  static Query.Builder select(String marked, Parameter... values) {
    return query(Effect.SELECT, Sql.text(marked, values)).parameters(values);
  }

  static Column[] untyped(String... names) {
    return Arrays.stream(names).map(name -> Column.nullable(name, Type.ANY)).toArray(Column[]::new);
  }

  static JsonApi api(Query.Builder query) {
    return JsonApi.of(QueryIndex.of(List.of(query.build())));
  }

  Db db() {
    return db;
  }

  /** Runs with parameters in which {@code '} stands for {@code "}, and answers likewise. */
  String run(Query.Builder query, String params) {
    return api(query).text().run(db, "q", params.replace('\'', '"')).data().replace('"', '\'');
  }

  void execute(String script) throws SQLException {
    try (java.sql.Statement statement = connection.createStatement()) {
      statement.executeUpdate(script);
    }
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
