package dev.querybundle.drivers;

import static dev.querybundle.Dialect.POSTGRESQL;
import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.ID;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.select;
import static dev.querybundle.TestQueries.value;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.TestQueries;
import dev.querybundle.TransactionOptions;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.RowQuery;
import dev.querybundle.spi.Type;
import java.sql.Connection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.sql.XAConnection;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.xa.PGXADataSource;

/** What pgjdbc does that the runtime must allow for. */
@Timeout(120)
final class PgjdbcTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private Db with(String settings, String... setUp) throws Exception {
    return database.create(POSTGRESQL, setUp).useUrl(database.url() + "&" + settings).db();
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 1, -1})
  void aValueReadAsTextIsTheServersEvenIfTheFirstRunsFoundNoRow(int threshold) throws Exception {
    Db db = with("prepareThreshold=" + threshold);
    for (String value : List.of("'{1,2}'::int4[]", "point(1, 2)", "'10:00:00.5+03'::timetz")) {
      Object expected = select(Type.STRING, "SELECT " + value + "::text AS v").one(db, NONE);
      var find = select(Type.ANY, "SELECT " + value + " AS v WHERE ? = 1", ID);
      for (int run = 0; run < 14; run++) {
        assertThat(find.list(db, args(run < 7 ? 0L : 1L)))
            .isEqualTo(run < 7 ? NONE : args(expected));
      }
    }
  }

  @Test
  void aBatchCountsWhatATriggerSkipsThoughTheDriverWouldMergeIt() throws Exception {
    Db db =
        with(
            "reWriteBatchedInserts=true",
            JAR,
            "CREATE FUNCTION odd() RETURNS trigger LANGUAGE plpgsql AS"
                + " 'BEGIN IF NEW.id % 2 = 0 THEN RETURN NULL; END IF; RETURN NEW; END'",
            "CREATE TRIGGER odd BEFORE INSERT ON jar FOR EACH ROW EXECUTE FUNCTION odd()");
    assertThat(ADD.batch(db, LongStream.range(0, 8).mapToObj(id -> jar(id)).toList())).isEqualTo(4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "INSERT INTO t VALUES (DEFAULT, ?) -- VALUES (",
        "insert into t as values (n) values(?)",
        "INSERT INTO t (id, n) OVERRIDING SYSTEM VALUE VALUES (-1, (?)) ON CONFLICT DO NOTHING",
        "INSERT INTO t (n) VALUES (?), (0) LIMIT 1",
        "INSERT INTO t (n) VALUES (?) EXCEPT VALUES (0)",
        "INSERT INTO t (n) SELECT * FROM (VALUES (?)) AS v",
        "INSERT INTO ruled VALUES (?)"
      })
  void anInsertOfAnyFormCanBeBatched(String sql) throws Exception {
    Db db =
        with(
            "",
            "CREATE TABLE t (id int GENERATED ALWAYS AS IDENTITY, n int)",
            "CREATE TABLE ruled (n int)",
            "CREATE RULE too AS ON INSERT TO ruled DO ALSO INSERT INTO t (n) VALUES (NEW.n)");
    assertThat(write(sql, ID).batch(db, List.of(args(1L), args(2L)))).isEqualTo(2);
    assertThat(database.committed("SELECT n FROM t ORDER BY n")).containsExactly("1", "2");
  }

  @Test
  void aBackslashThatTheServerWouldReadAsAnEscapeIsRefused() throws Exception {
    Db db = with("options=-cstandard_conforming_strings=off");
    var plain = select(Type.STRING, "SELECT 'C:\\new' AS v");
    assertThat(assertFails(ErrorCode.INVALID_OPTIONS, () -> plain.one(db, NONE)))
        .hasMessageContaining("standard_conforming_strings");
    assertThat(select(Type.STRING, "SELECT E'\\\\' || $$\\n$$ AS v").one(db, NONE))
        .isEqualTo("\\\\n");
    write(query(Effect.COMMAND, "SET standard_conforming_strings = on")).execute(db, NONE);
    assertThat(plain.one(db, NONE)).isEqualTo("C:\\new");
  }

  @ParameterizedTest
  @EnumSource(names = {"POOL", "OPEN"})
  void aColumnWhoseTypeChangesUnderAPreparedStatementIsAConflictToRetry(Via via) throws Exception {
    Db db = database.create(POSTGRESQL, JAR, "INSERT INTO jar VALUES (1, 'a')").db(via);
    for (int run = 0; run < 7; run++) {
      IDS.one(db, NONE);
    }
    database.run("ALTER TABLE jar ALTER id TYPE int8");
    List<Object> attempts = new ArrayList<>();
    db.useTransaction(
        TransactionOptions.defaults().retries(1),
        tx -> {
          attempts.add("begun");
          attempts.add(IDS.one(tx, NONE));
        });
    assertThat(attempts).containsExactly("begun", "begun", 1L);
  }

  @Test
  void aTransactionBegunBySqlStreamsByCursorAndOutlivesANewColumn() throws Exception {
    Connection connection = database.create(POSTGRESQL, JAR).connection();
    assumeTrue(
        !connection.getMetaData().getDriverVersion().equals("42.7.3"),
        "an old driver needs autocommit off for a cursor");
    Db db = Db.of(connection);
    var star = select(Type.INTEGER, "SELECT *, id AS v FROM jar");
    var failsLate =
        select(Type.INTEGER, "SELECT 1 / (2000 - n) AS v FROM generate_series(1, 2000) AS n");
    for (int run = 0; run < 7; run++) {
      star.list(db, NONE);
    }
    database.run("ALTER TABLE jar ADD lid int");
    try (java.sql.Statement owner = connection.createStatement()) {
      owner.execute("BEGIN");
      assertThat(star.list(db, NONE)).isEmpty();
      try (Stream<Object> rows = failsLate.stream(db, NONE)) {
        assertThat(rows.findFirst()).contains(0L);
      }
      owner.execute("ROLLBACK");
    }
  }

  /** The driver leaves autocommit on in an XA branch. */
  @Test
  void anXaBranchIsJoinedAndLeftToItsManager() throws Exception {
    PGXADataSource source = new PGXADataSource();
    source.setUrl(database.create(POSTGRESQL, JAR).url());
    XAConnection managed = source.getXAConnection();
    try (Connection connection = database.census().watch(managed.getConnection())) {
      Xid branch = new Branch();
      managed.getXAResource().start(branch, XAResource.TMNOFLAGS);
      Db db = Db.of(connection);
      ADD.executeOne(db, jar(0));
      db.useTransaction(
          tx -> ADD.batch(tx, LongStream.range(1, 300).mapToObj(id -> jar(id)).toList()));
      assertThat(IDS.stream(db, NONE)).hasSize(300);
      assertThat(database.committed("SELECT id FROM jar")).isEmpty();
      managed.getXAResource().end(branch, XAResource.TMSUCCESS);
      managed.getXAResource().commit(branch, true);
      assertThat(database.census().leaks()).isEmpty();
    } finally {
      managed.close();
    }
    assertThat(database.committed("SELECT id FROM jar")).hasSize(300);
  }

  private static final class Branch implements Xid {
    @Override
    public int getFormatId() {
      return 1;
    }

    @Override
    public byte[] getGlobalTransactionId() {
      return new byte[] {1};
    }

    @Override
    public byte[] getBranchQualifier() {
      return new byte[] {1};
    }
  }

  @Test
  void theServersAndTheDriversLimitsHaveTheCodeOfALimit() throws Exception {
    database.create(POSTGRESQL, JAR).useUrl(database.url() + "&maxResultBuffer=100K");
    Db db = database.db(Via.OPEN);
    var unindexable =
        write(
            "INSERT INTO jar SELECT 1, string_agg(md5(n::text), '') FROM generate_series(1, 200) AS n");
    assertFails(ErrorCode.LIMIT_EXCEEDED, () -> unindexable.execute(db, NONE));
    var large = select(Type.STRING, "SELECT repeat('x', 1000) AS v FROM generate_series(1, 200)");
    assertThat(assertFails(ErrorCode.LIMIT_EXCEEDED, () -> large.list(db, NONE)))
        .hasMessageContaining("maxResultBuffer");
    assertThat(IDS.list(db, NONE)).isEmpty();
  }

  @Test
  void aStatementThatHasCommittedIsNotReportedAsTimedOut() throws Exception {
    Db db = with("", JAR);
    ADD.execute(db, jar(0));
    String sql =
        "WITH added AS (INSERT INTO jar VALUES (1, 'a'), (2, 'b') RETURNING id) SELECT id FROM added";
    RowQuery<List<?>, Long> slowToRead =
        RowQuery.of(
            query(Effect.CALL, sql).columns(Column.of("id", Type.INTEGER)).build(),
            TestQueries::bind,
            row -> {
              new CompletableFuture<>().completeOnTimeout("", 300, TimeUnit.MILLISECONDS).join();
              return row.getLong(0);
            });
    List<Long> acknowledged = List.of();
    try {
      acknowledged = slowToRead.list(db.withTimeout(Duration.ofMillis(250)), NONE);
    } catch (QueryException stoppedInTime) {
      assertThat(stoppedInTime.errorCode()).isEqualTo(ErrorCode.TIMEOUT);
    }
    assertThat(database.committed("SELECT id FROM jar WHERE id > 0")).hasSameSizeAs(acknowledged);
  }
}
