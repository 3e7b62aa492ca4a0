package dev.querybundle.faults;

import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NONE;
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
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(120)
final class OwnLocksTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  @Test
  void aWriteOnTheOuterDbDoesNotWaitForItsOwnThreadForEver() throws Exception {
    Db db = database.create(Dialect.POSTGRESQL, JAR).db(Via.OPEN);
    db.useTransaction(
        tx -> {
          ADD.execute(tx, jar(1));
          ADD.execute(db, jar(2));
          assertFails(ErrorCode.BUSY, () -> ADD.execute(db, jar(1)));
        });
    assertThat(database.committed("SELECT id FROM jar ORDER BY id")).containsExactly("1", "2");
  }

  @Test
  void aCallFromABatchsItemsOrAStreamHasItsLockWaitsBounded() throws Exception {
    Db db = database.create(Dialect.POSTGRESQL, JAR).db(Via.OPEN);
    var limit = select(Type.STRING, "SELECT current_setting('lock_timeout') AS v");
    List<Object> limits = new ArrayList<>();
    ADD.batch(
        db,
        () ->
            Stream.of(1)
                .peek(id -> limits.add(limit.one(db, NONE)))
                .<List<?>>map(id -> jar(id))
                .iterator());
    scalars(Type.INTEGER, query(Effect.CALL, "SELECT id AS v FROM jar FOR UPDATE")).stream(db, NONE)
        .forEach(id -> limits.add(limit.one(db, NONE)));
    db.withConnection(connection -> limits.add(limit.one(db, NONE)));
    IDS.stream(db, NONE)
        .forEach(
            id -> {
              limits.add(limit.one(db, NONE));
              assertFails(
                  ErrorCode.BUSY,
                  () -> write(query(Effect.COMMAND, "TRUNCATE jar")).execute(db, NONE));
            });
    limits.add(limit.one(db, NONE));
    assertThat(limits).containsExactly("5s", "5s", "5s", "0", "0");
  }

  @Test
  void aWriteFromABatchsItemsIsRefusedOnSqlite() throws Exception {
    Db db = database.create(Dialect.SQLITE, JAR).db(Via.OPEN);
    assertFails(
        ErrorCode.BUSY,
        () ->
            ADD.batch(
                db,
                () ->
                    Stream.of(1).<List<?>>map(id -> jar(id + ADD.execute(db, jar(9)))).iterator()));
    assertThat(IDS.list(db, NONE)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"POOL", "POOL_WITHOUT_AUTOCOMMIT", "OPEN"})
  void onlyWorkBesideTheThreadsOwnTransactionHasItsLockWaitsBounded(Via via) throws Exception {
    Db db = database.create(Dialect.POSTGRESQL).db(via);
    var limit =
        scalars(Type.STRING, query(Effect.READ, "SELECT current_setting('lock_timeout') AS v"));
    db.useTransaction(
        tx -> {
          assertThat(limit.one(tx, NONE)).isEqualTo("0");
          assertThat(limit.list(db, NONE)).containsExactly("5s");
          assertThat(limit.stream(db, NONE)).containsExactly("5s");
          assertThat(limit.batch(db, List.of(NONE))).containsExactly("5s");
          db.useTransaction(other -> assertThat(limit.one(other, NONE)).isEqualTo("5s"));
        });
    assertThat(limit.one(db, NONE)).isEqualTo("0");
  }
}
