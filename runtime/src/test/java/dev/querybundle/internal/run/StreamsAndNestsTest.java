package dev.querybundle.internal.run;

import static dev.querybundle.Dialect.POSTGRESQL;
import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.scalars;
import static dev.querybundle.TestQueries.select;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.TestQueries;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Nest;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.RowQuery;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import dev.querybundle.spi.Type;
import java.sql.Connection;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Timeout(120)
final class StreamsAndNestsTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private record Shelf(long id, List<Long> jars, String label) {}

  private static final String THREE = "INSERT INTO jar VALUES (1, 'a'), (2, 'b'), (3, 'c')";

  private static RowQuery<List<?>, Shelf> shelves(String rows) {
    Query query =
        query(Effect.READ, "WITH t(id, jar, label) AS (VALUES " + rows + ") SELECT * FROM t")
            .columns(
                Column.of("id", Type.INTEGER),
                Column.of("jar", Type.INTEGER),
                Column.of("label", Type.STRING))
            .nest(
                Nest.root(
                    List.of(0),
                    List.of(0),
                    Nest.list("jars", List.of(1), List.of(1)),
                    Nest.optional("label", List.of(2), List.of(2))))
            .build();
    return RowQuery.of(
        query,
        TestQueries::bind,
        row ->
            new Shelf(
                row.getLong(0),
                row.getChildren(0, jar -> jar.getLong(1)),
                row.getChildOrNull(1, label -> label.getString(2))));
  }

  @OnBoth
  void aListGroupsByKeyAndAStreamByRuns(Dialect dialect) throws Exception {
    Db db = database.create(dialect).db();
    var mixed = shelves("(2, 21, 'low'), (2, 21, 'low'), (1, NULL, NULL), (2, 20, 'low')");
    Shelf empty = new Shelf(1, List.of(), null);
    assertThat(mixed.list(db, NONE)).containsExactly(new Shelf(2, List.of(21L, 20L), "low"), empty);
    assertThat(mixed.stream(db, NONE))
        .containsExactly(
            new Shelf(2, List.of(21L), "low"), empty, new Shelf(2, List.of(20L), "low"));
    assertThat(shelves("(1, 1, 'a'), (1, 2, 'a')").one(db, NONE).jars()).containsExactly(1L, 2L);
    assertFails(ErrorCode.TOO_MANY_ROWS, () -> mixed.one(db, NONE));
    assertFails(ErrorCode.TOO_MANY_ROWS, () -> shelves("(1, 1, 'a'), (1, 1, 'b')").list(db, NONE));
  }

  @OnEveryDb
  void aStreamReadsOnlyWhatIsAskedForAndClosingFreesIt(Dialect dialect, Via via) throws Exception {
    Db db = database.create(dialect, JAR).db(via);
    var endless =
        select(
            Type.INTEGER,
            "WITH RECURSIVE n(v) AS (SELECT 1 UNION ALL SELECT v + 1 FROM n) SELECT v FROM n");
    try (Stream<Object> rows = endless.stream(db, NONE)) {
      assertThat(rows.skip(2500).findFirst()).contains(2501L);
    }
    assertThatThrownBy(
            () ->
                endless.stream(db, NONE)
                    .forEach(
                        row -> {
                          throw new IllegalStateException("mine");
                        }))
        .hasMessage("mine");
    assertFails(
        ErrorCode.COLUMN_MISMATCH,
        () -> select(Type.INTEGER, "SELECT 'a' AS v").stream(db, NONE).toList());
    assertFails(
        ErrorCode.DATABASE_ERROR, () -> select(Type.INTEGER, "SELECT missing").stream(db, NONE));
    assertThat(ADD.execute(db, jar(1))).isEqualTo(1);
  }

  @OnBoth
  void theSameQueryCanRunInsideItsOwnStream(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR, THREE).db();
    assertThat(
            IDS.stream(db, NONE)
                .map(id -> IDS.list(db, NONE).size() + IDS.stream(db, NONE).count()))
        .containsExactly(6L, 6L, 6L);
  }

  @Test
  void aWriteIsRefusedWhereAPostgresStreamOwnsTheTransaction() throws Exception {
    Connection connection = database.create(POSTGRESQL, JAR, THREE).connection();
    Db db = Db.of(connection);
    try (Stream<Object> rows =
        select(Type.INTEGER, "SELECT generate_series(1, 3000) AS v").stream(db, NONE)) {
      assertFails(ErrorCode.WRITE_DURING_STREAM, () -> ADD.execute(Db.of(connection), jar(4)));
      assertFails(ErrorCode.WRITE_DURING_STREAM, () -> db.useTransaction(tx -> {}));
      assertFails(
          ErrorCode.DATABASE_ERROR, () -> select(Type.INTEGER, "SELECT 1 / 0 AS v").one(db, NONE));
      assertThat(rows.count()).isEqualTo(3000);
    }
    db.useTransaction(
        tx -> IDS.stream(tx, NONE).forEach(id -> ADD.execute(tx, jar((Long) id + 10))));
    assertThat(IDS.list(db, NONE)).hasSize(6);
  }

  @OnEveryDb
  void aStreamedWriteIsWholeEvenIfClosedEarly(Dialect dialect, Via via) throws Exception {
    Db db = database.create(dialect, JAR, THREE).db(via);
    var twoSteps =
        scalars(
            Type.INTEGER,
            query(
                List.of(),
                Statement.of(Effect.WRITE, Sql.text("INSERT INTO jar VALUES (4, 'd')")),
                Statement.of(Effect.READ, Sql.text("SELECT id AS v FROM jar"))));
    assertThat(twoSteps.stream(db, NONE)).hasSize(4);
    try (Stream<Object> rows =
        scalars(Type.INTEGER, query(Effect.WRITE, "DELETE FROM jar WHERE id < 4 RETURNING id AS v"))
            .stream(db, NONE)) {
      assertThat(rows.findFirst()).isPresent();
    }
    assertThat(database.committed("SELECT id FROM jar")).containsExactly("4");
  }
}
