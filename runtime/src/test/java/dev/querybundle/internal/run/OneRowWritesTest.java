package dev.querybundle.internal.run;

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
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.RowQuery;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import dev.querybundle.spi.Type;
import dev.querybundle.spi.WriteQuery;
import java.sql.Connection;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Writes that are known to affect at most one row. */
final class OneRowWritesTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private static final String INSERT = "INSERT INTO jar VALUES (?, ?) RETURNING name AS v";

  // Not constants, since a query remembers what it has found out about its table.
  private final RowQuery<List<?>, Object> add =
      scalars(Type.STRING, query(Effect.WRITE, INSERT, ID, NAME).atMostOneRow());
  private final RowQuery<List<?>, Object> unreadable =
      scalars(Type.DATE, query(Effect.WRITE, INSERT, ID, NAME).atMostOneRow());
  private final WriteQuery<List<?>> rename =
      write(
          query(Effect.WRITE, "UPDATE jar SET name = name || '!' WHERE id = ?", ID).atMostOneRow());

  private Db open(Dialect dialect) throws Exception {
    return database
        .create(dialect, JAR, "CREATE TABLE log (id INTEGER)")
        .db(DatabaseFixture.Via.OPEN);
  }

  @Test
  void takeNoSubtransaction() throws Exception {
    open(Dialect.POSTGRESQL)
        .useTransaction(
            tx -> {
              for (long id = 1; id <= 20; id++) {
                add.one(tx, jar(id));
                add.optional(tx, jar(-id));
                rename.executeOne(tx, args(id));
              }
            });
    assertThat(database.committed("SELECT count(*), count(DISTINCT xmin::text) FROM jar"))
        .containsExactly("40|1");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aTransactionGoesOnAfterNoRow(Dialect dialect) throws Exception {
    open(dialect)
        .useTransaction(
            tx -> {
              add.one(tx, jar(1));
              assertFails(ErrorCode.NO_ROW, () -> rename.executeOne(tx, args(2L)));
              rename.executeOne(tx, args(1L));
            });
    assertThat(database.committed("SELECT name FROM jar")).containsExactly("jar 1!");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aRowThatCannotBeReadFailsTheInnermostTransaction(Dialect dialect) throws Exception {
    Db db = open(dialect);
    Db.VoidWork<RuntimeException> swallowing =
        tx -> assertFails(ErrorCode.COLUMN_MISMATCH, () -> unreadable.one(tx, jar(1)));
    assertThat(assertFails(ErrorCode.TRANSACTION_ABORTED, () -> db.useTransaction(swallowing)))
        .cause()
        .hasMessageContaining("column v");
    db.useTransaction(
        tx -> {
          add.one(tx, jar(2));
          assertFails(ErrorCode.TRANSACTION_ABORTED, () -> tx.useTransaction(swallowing));
          add.one(tx, jar(3));
        });
    assertThat(IDS.list(db, NONE)).containsExactly(2L, 3L);
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aSecondRowIsNeverCommitted(Dialect dialect) throws Exception {
    Db db = open(dialect);
    ADD.batch(db, List.of(jar(1), jar(2)));
    var clear = write(query(Effect.WRITE, "DELETE FROM jar").atMostOneRow());
    assertFails(
        ErrorCode.TRANSACTION_ABORTED,
        () ->
            db.useTransaction(
                tx -> assertFails(ErrorCode.TOO_MANY_ROWS, () -> clear.executeOne(tx, NONE))));
    assertThat(IDS.list(db, NONE)).hasSize(2);
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void outsideOurTransactionsAFailedCallIsUndone(Dialect dialect) throws Exception {
    Db db = open(dialect);
    assertFails(ErrorCode.COLUMN_MISMATCH, () -> unreadable.one(db, jar(1)));
    Connection connection = database.connection();
    connection.setAutoCommit(false);
    Db joined = Db.of(connection);
    add.one(joined, jar(2));
    assertFails(ErrorCode.COLUMN_MISMATCH, () -> unreadable.one(joined, jar(3)));
    connection.setAutoCommit(true);
    assertThat(IDS.list(db, NONE)).containsExactly(2L);
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void whatATriggerWroteForNoRowIsNeverCommitted(Dialect dialect) throws Exception {
    Db db = open(dialect);
    db.useTransaction(
        tx -> {
          add.one(tx, jar(1));
          rename.executeOne(tx, args(1L));
        });
    database.run(
        dialect == Dialect.SQLITE
            ? "CREATE TRIGGER skip BEFORE UPDATE ON jar BEGIN INSERT INTO log VALUES (1); SELECT RAISE(IGNORE); END"
            : "CREATE FUNCTION skip() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN INSERT INTO log VALUES (1); RETURN NULL; END'; CREATE TRIGGER skip BEFORE UPDATE ON jar FOR EACH ROW EXECUTE FUNCTION skip()");
    Db.VoidWork<RuntimeException> swallowing =
        tx -> assertFails(ErrorCode.NO_ROW, () -> rename.executeOne(tx, args(1L)));
    assertFails(ErrorCode.TRANSACTION_ABORTED, () -> db.useTransaction(swallowing));
    // Now the trigger is known, and the call takes a savepoint.
    db.useTransaction(swallowing);
    assertThat(database.committed("SELECT id FROM log")).isEmpty();
  }

  @Test
  void whatOtherStatementsWroteIsUndone() throws Exception {
    var second =
        write(
            query(
                    List.of(),
                    Statement.of(Effect.WRITE, Sql.text("INSERT INTO log VALUES (1)")),
                    Statement.of(Effect.WRITE, Sql.text("INSERT INTO log VALUES (2)")))
                .atMostOneRow());
    var common =
        write(
            query(
                    Effect.WRITE,
                    "WITH l AS (INSERT INTO log VALUES (3)) DELETE FROM jar WHERE id = 1")
                .atMostOneRow());
    open(Dialect.POSTGRESQL)
        .useTransaction(
            tx -> {
              assertFails(ErrorCode.TOO_MANY_ROWS, () -> second.executeOne(tx, NONE));
              assertFails(ErrorCode.NO_ROW, () -> common.executeOne(tx, NONE));
            });
    assertThat(database.committed("SELECT id FROM log")).isEmpty();
  }
}
