package dev.querybundle.internal.run;

import static dev.querybundle.Dialect.POSTGRESQL;
import static dev.querybundle.Dialect.SQLITE;
import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.ID;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NAME;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.scalars;
import static dev.querybundle.TestQueries.select;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.QueryListener;
import dev.querybundle.TestQueries;
import dev.querybundle.ViolationException;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Plan;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.RowQuery;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import dev.querybundle.spi.Type;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Timeout(120)
final class QueryCallsTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  @OnEveryDb
  void eachCallCommitsItsOwnWork(Dialect dialect, Via via) throws Exception {
    Db db = database.create(dialect, JAR).db(via);
    assertThat(db.dialect()).isEqualTo(dialect);
    assertThat(ADD.execute(db, jar(1))).isEqualTo(1);
    ADD.executeOne(db, jar(2));
    assertThat(ADD.batch(db, List.of(jar(3), jar(4)))).isEqualTo(2);
    assertThat(IDS.list(db, NONE)).containsExactly(1L, 2L, 3L, 4L);
    assertThat(database.committed("SELECT count(*) FROM jar")).containsExactly("4");
  }

  @OnBoth
  void oneAndOptionalCountTheRows(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR).db();
    assertFails(ErrorCode.NO_ROW, () -> IDS.one(db, NONE));
    assertThat(IDS.optional(db, NONE)).isEmpty();
    ADD.execute(db, jar(1));
    assertThat(IDS.one(db, NONE)).isEqualTo(1L);
    assertThat(IDS.optional(db, NONE)).contains(1L);
    ADD.execute(db, jar(2));
    assertFails(ErrorCode.TOO_MANY_ROWS, () -> IDS.one(db, NONE));
    assertFails(ErrorCode.TOO_MANY_ROWS, () -> IDS.optional(db, NONE));
  }

  @OnEveryDb
  void aCallThatThrowsUndoesItsWrite(Dialect dialect, Via via) throws Exception {
    Db db = database.create(dialect, JAR, "INSERT INTO jar VALUES (1, 'a'), (2, 'b')").db(via);
    var remove = scalars(Type.INTEGER, query(Effect.WRITE, "DELETE FROM jar RETURNING id AS v"));
    var misread = scalars(Type.INTEGER, query(Effect.WRITE, "DELETE FROM jar RETURNING name AS v"));
    Db.VoidWork<RuntimeException> failures =
        on -> {
          assertFails(ErrorCode.TOO_MANY_ROWS, () -> remove.one(on, NONE));
          assertFails(ErrorCode.TOO_MANY_ROWS, () -> write("DELETE FROM jar").executeOne(on, NONE));
          assertFails(
              ErrorCode.NO_ROW, () -> write("DELETE FROM jar WHERE id = 9").executeOne(on, NONE));
          assertFails(ErrorCode.COLUMN_MISMATCH, () -> misread.list(on, NONE));
        };
    failures.run(db);
    db.useTransaction(failures);
    assertThat(database.committed("SELECT count(*) FROM jar")).containsExactly("2");
  }

  @OnBoth
  void severalStatementsAreAtomicAndSumTheirWrites(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR).db();
    var two =
        write(
            query(
                List.of(ID),
                Statement.of(
                    Effect.WRITE,
                    Sql.text("INSERT INTO jar VALUES (?, 'x' || ?) RETURNING id", ID, ID)),
                Statement.of(Effect.COMMAND, Sql.text("CREATE TABLE IF NOT EXISTS other (a int)")),
                Statement.of(Effect.WRITE, Sql.text("INSERT INTO jar VALUES (100, 'y')")),
                Statement.of(Effect.READ, Sql.text("SELECT id FROM jar"))));
    assertThat(two.execute(db, args(1L))).isEqualTo(2);
    assertFails(ErrorCode.UNIQUE_VIOLATION, () -> two.execute(db, args(2L)));
    assertThat(IDS.list(db, NONE)).containsExactly(1L, 100L);
  }

  @OnBoth
  void aLoneCommandRunsOutsideAnyTransaction(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR).db(Via.POOL_WITHOUT_AUTOCOMMIT);
    String vacuum = dialect == SQLITE ? "VACUUM" : "VACUUM jar";
    assertThat(write(query(Effect.COMMAND, vacuum)).execute(db, NONE)).isZero();
  }

  @OnBoth
  void violationsAreAlikeAndNameWhatTheEngineNames(Dialect dialect) throws Exception {
    Db db =
        database
            .create(
                dialect,
                JAR,
                "INSERT INTO jar VALUES (1, 'secret')",
                "CREATE TABLE lid (jar int REFERENCES jar ON DELETE RESTRICT, size int, CONSTRAINT fits CHECK (size > 0), UNIQUE (jar, size))",
                "INSERT INTO lid VALUES (1, 1)")
            .db(Via.OPEN);
    var unique =
        (ViolationException)
            assertFails(ErrorCode.UNIQUE_VIOLATION, () -> ADD.execute(db, args(2L, "secret")));
    assertThat(unique.table()).isEqualTo("jar");
    assertThat(unique.columns()).containsExactly("name");
    assertThat(unique.constraint()).isEqualTo(dialect == SQLITE ? null : "jar_name_key");
    assertThat(unique + " " + unique.getCause()).doesNotContain("secret");
    var pair =
        (ViolationException)
            assertFails(
                ErrorCode.UNIQUE_VIOLATION,
                () -> write("INSERT INTO lid VALUES (1, 1)").execute(db, NONE));
    assertThat(pair.columns()).containsExactly("jar", "size");
    var notNull =
        (ViolationException)
            assertFails(ErrorCode.NOT_NULL_VIOLATION, () -> ADD.execute(db, args(2L, null)));
    assertThat(notNull.columns()).containsExactly("name");
    var check =
        (ViolationException)
            assertFails(
                ErrorCode.CHECK_VIOLATION,
                () -> write("UPDATE lid SET size = 0").execute(db, NONE));
    assertThat(check.constraint()).isEqualTo("fits");
    assertFails(
        ErrorCode.FOREIGN_KEY_VIOLATION, () -> write("UPDATE lid SET jar = 7").execute(db, NONE));
    assertFails(ErrorCode.FOREIGN_KEY_VIOLATION, () -> write("DELETE FROM jar").execute(db, NONE));
  }

  @OnBoth
  void aMessageQuotesTheEngineOnlyWhereNoValueCanBeInIt(Dialect dialect) throws Exception {
    Db db = database.create(dialect).db();
    assertThat(assertFails(ErrorCode.DATABASE_ERROR, () -> IDS.list(db, NONE)))
        .hasMessageContaining("jar");
    String sql =
        dialect == SQLITE ? "SELECT json_extract('{}', ?) AS v" : "SELECT ?::regclass AS v";
    QueryException failure =
        assertFails(
            ErrorCode.DATABASE_ERROR, () -> select(Type.STRING, sql, NAME).one(db, args("secret")));
    assertThat(failure.getCause()).isInstanceOf(SQLException.class).hasMessageContaining("secret");
    assertThat(failure.getMessage()).doesNotContain("secret");
  }

  @Test
  void aDialectThatTheBundleLacksIsRefused() throws Exception {
    Db db = database.create(SQLITE).db();
    Query.Builder query =
        Query.named("q").plan(Plan.of(POSTGRESQL, Statement.of(Effect.READ, Sql.text("SELECT 1"))));
    assertFails(ErrorCode.WRONG_DIALECT, () -> write(query).execute(db, NONE));
  }

  @OnBoth
  void columnsAreFoundByPositionOrByName(Dialect dialect) throws Exception {
    Db db = database.create(dialect).db();
    Statement statement =
        Statement.of(Effect.READ, Sql.text("SELECT 1 AS \"A\", 2 AS a, 3 AS \"B\""));
    Column[] columns = {
      Column.of("a", Type.INTEGER), Column.of("b", Type.INTEGER), Column.nullable("c", Type.ANY)
    };
    for (Plan plan :
        List.of(Plan.of(dialect, statement), Plan.of(dialect, statement).columnsAt(2, 0, 1))) {
      RowQuery<List<?>, List<Object>> query =
          RowQuery.of(
              Query.named("q").columns(columns).plan(plan).build(),
              TestQueries::bind,
              row -> args(row.getLong(0), row.getLong(1), row.getOrNull(2, Object.class)));
      assertThat(query.one(db, NONE))
          .isEqualTo(plan.positions().isEmpty() ? args(2L, 3L, null) : args(3L, 1L, 2L));
    }
  }

  @OnBoth
  void chosenColumnsComeInTheCallersOrderAndTheRestAreNull(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR, "INSERT INTO jar VALUES (1, 'a')").db();
    Parameter fields = Parameter.identifiers("q", "fields");
    Query.Builder query =
        query(
                List.of(fields),
                Statement.of(
                    Effect.READ, Sql.text("SELECT "), Sql.words(fields), Sql.text(" FROM jar")))
            .columnsChosenBy(fields);
    RowQuery<List<?>, Map<String, Object>> any =
        RowQuery.of(query.build(), TestQueries::bind, row -> row.getChosen());
    assertThat(any.one(db, args(List.of("name", "ID", "name"))))
        .containsExactly(Map.entry("name", "a"), Map.entry("ID", 1L));
    RowQuery<List<?>, List<Object>> typed =
        RowQuery.of(
            query.columns(Column.of("id", Type.INTEGER), Column.of("name", Type.STRING)).build(),
            TestQueries::bind,
            row -> args(row.getOrNull(0, Long.class), row.getStringOrNull(1)));
    assertThat(typed.one(db, args(List.of("name")))).containsExactly(null, "a");
  }

  @OnBoth
  void visitsSeeTextAsBytesAndKnowLiveJson(Dialect dialect) throws Exception {
    Db db = database.create(dialect).db();
    Query query =
        query(
                Effect.READ,
                "SELECT 'größe' AS s, "
                    + (dialect == SQLITE ? "json('[1]')" : "'[1]'::jsonb")
                    + " AS j")
            .columns(Column.of("s", Type.STRING), Column.of("j", Type.ANY))
            .build();
    List<Object> seen = new ArrayList<>();
    Outcome outcome =
        RowVisits.stream(
            db,
            query,
            arguments -> {},
            cells ->
                seen.addAll(
                    args(
                        new String(cells.getUtf8OrNull(0), StandardCharsets.UTF_8),
                        cells.holdsJson(1))));
    assertThat(seen).containsExactly("größe", dialect == POSTGRESQL);
    assertThat(outcome.sqlStatements()).singleElement().asString().startsWith("SELECT 'größe'");
  }

  @OnBoth
  void aVisitThatThrowsUndoesTheWrite(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR, "INSERT INTO jar VALUES (1, 'a')").db();
    Query remove =
        query(Effect.WRITE, "DELETE FROM jar RETURNING id")
            .columns(Column.of("id", Type.INTEGER))
            .build();
    assertFails(
        ErrorCode.OUTPUT_FAILED,
        () ->
            RowVisits.stream(
                db,
                remove,
                arguments -> {},
                cells -> {
                  throw new QueryException(ErrorCode.OUTPUT_FAILED, "full");
                }));
    assertThat(RowVisits.run(db, remove, arguments -> {}, cells -> {}).rowsAffected()).isEqualTo(1);
  }

  @OnBoth
  void theListenerSeesEachCallAndCannotFailIt(Dialect dialect) throws Exception {
    List<QueryListener.Event> events = new ArrayList<>();
    Db db = database.create(dialect, JAR).db().withListener(events::add);
    db.useTransaction(tx -> ADD.batch(tx, List.of(args(1L, "secret"), jar(2))));
    assertFails(ErrorCode.UNIQUE_VIOLATION, () -> ADD.execute(db, args(3L, "secret")));
    assertThat(IDS.stream(db, NONE)).hasSize(2);
    assertThat(events)
        .extracting(event -> event.rows() + " " + event.errorCode())
        .containsExactly("2 null", "0 UNIQUE_VIOLATION", "2 null");
    assertThat(events.toString()).contains("INSERT INTO jar").doesNotContain("secret");
    Db noisy =
        db.withListener(
            event -> {
              throw new IllegalStateException("expected by this test");
            });
    assertThat(ADD.execute(noisy, jar(4))).isEqualTo(1);
  }
}
