package dev.querybundle.internal.run;

import dev.querybundle.Db;
import dev.querybundle.QueryException;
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
import java.util.stream.LongStream;

/** Uses nothing but the runtime, so that it can be loaded with one driver and nothing else. */
public final class SmallApplication {
  private SmallApplication() {}

  /** Gives the rows read, and the codes of a duplicate and of opening the other database. */
  public static String run(String url) {
    Parameter id = Parameter.value("q", "id", Type.INTEGER);
    try (Db db = Db.open(url)) {
      Statement insert =
          Statement.of(Effect.WRITE, Sql.text("INSERT INTO jar VALUES (?, ?)", id, id));
      Statement select = Statement.of(Effect.READ, Sql.text("SELECT name FROM jar"));
      WriteQuery<Long> add =
          WriteQuery.of(
              Query.named("q").parameters(id).plan(Plan.of(db.dialect(), insert)).build(),
              (value, arguments) -> arguments.set(0, value));
      RowQuery<Long, String> names =
          RowQuery.of(
              Query.named("q")
                  .columns(Column.of("name", Type.STRING))
                  .plan(Plan.of(db.dialect(), select))
                  .build(),
              (unused, arguments) -> {},
              row -> row.getString(0));
      add.batch(db, LongStream.range(0, 300).boxed().toList());
      String other = url.startsWith("jdbc:sqlite") ? "jdbc:postgresql:none" : "jdbc:sqlite:";
      return names.list(db, 0L).size()
          + " "
          + codeOf(() -> add.execute(db, 1L))
          + " "
          + codeOf(() -> Db.open(other).close());
    }
  }

  private static int codeOf(Runnable call) {
    try {
      call.run();
      return 0;
    } catch (QueryException e) {
      return e.code();
    }
  }
}
