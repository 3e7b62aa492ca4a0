package dev.querybundle.json;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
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
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;

/**
 * A small real database, and short ways to make queries named "q" for it. Closing it fails on
 * anything that was left open.
 */
final class Pantry implements AutoCloseable {
  private final DatabaseFixture database = new DatabaseFixture();
  private final Db db;

  Pantry(Dialect dialect) throws IOException, SQLException {
    this(dialect, Via.CONNECTION);
  }

  Pantry(Dialect dialect, Via via) throws IOException, SQLException {
    database.create(
        dialect,
        "CREATE TABLE shelf (id INTEGER PRIMARY KEY, label TEXT NOT NULL)",
        "CREATE TABLE jar (id INTEGER PRIMARY KEY, shelf_id INTEGER, name TEXT NOT NULL, lid TEXT)",
        "INSERT INTO shelf VALUES (1, 'top'), (2, 'low')",
        "INSERT INTO jar VALUES"
            + " (10, 1, '50% fig', 'tin'), (11, 1, 'a_b\\c', NULL), (12, NULL, '500 g', NULL)");
    db = database.db(via);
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

  void execute(String... statements) throws SQLException {
    database.run(statements);
  }

  @Override
  public void close() throws IOException, SQLException {
    database.afterEach(null);
  }
}
