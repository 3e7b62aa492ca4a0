package dev.querybundle.migration;

import static dev.querybundle.migration.Scripts.migrator;
import static dev.querybundle.migration.Scripts.names;
import static dev.querybundle.migration.Scripts.v;
import static dev.querybundle.spi.Table.column;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Bundle;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.TestQueries;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.NoParams;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.QueryIndex;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import dev.querybundle.spi.Table;
import dev.querybundle.spi.WriteQuery;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

final class RollingDeployTest extends OnDatabase {
  private static final Migration FIRST =
      v(
          1,
          "CREATE TABLE users (id integer NOT NULL, nick text); CREATE TABLE log (line text); CREATE VIEW ids AS SELECT id FROM users");
  private static final List<Table> TABLES =
      List.of(
          Table.of("", "users", column("id", "integer").notNull(), column("nick", "text")),
          Table.of("", "log", column("line", "text")),
          Table.view("", "ids", column("id", "integer")));
  private static final String DROP_NICK = "ALTER TABLE users DROP COLUMN nick";

  private static Bundle bundle(Sql... sql) {
    return QueryIndex.of(
        List.of(TestQueries.query(List.of(), Statement.of(Effect.READ, sql)).build()));
  }

  private static List<String> misfits(Live live, Sql... sql) {
    return migrator(TABLES, FIRST).forQueries(bundle(sql)).verify(live.db).differences().stream()
        .map(Verification.Difference::subject)
        .toList();
  }

  private Live after(Dialect dialect, String change) throws Exception {
    Live live = open(dialect);
    migrator(FIRST, v(2, change)).migrate(live.db);
    return live;
  }

  @ParameterizedTest
  @EnumSource
  void anOldReleaseRestartsAfterWhatItNeverUsedIsDropped(Dialect dialect) throws Exception {
    Live live = after(dialect, DROP_NICK + "; DROP TABLE log");
    Migrator old = migrator(TABLES, FIRST).acceptingNewer();

    live.refuses(ErrorCode.DATABASE_TOO_NEW, () -> old.migrate(live.db));
    assertThat(old.forQueries(bundle(Sql.text("SELECT id FROM users"))).migrate(live.db)).isEmpty();
    assertThat(misfits(live, Sql.text("DELETE FROM log"))).containsExactly("log");
  }

  @ParameterizedTest
  @EnumSource
  void aColumnIsNeededInEveryWayThatAQueryCanReachIt(Dialect dialect) throws Exception {
    Live live = after(dialect, DROP_NICK);
    Parameter sort = Parameter.identifier("q", "sort");
    Sql order = Sql.text("SELECT id FROM users ORDER BY ");

    for (String sql :
        List.of(
            "SELECT \"nick\" FROM users",
            "SELECT id FROM USERS WHERE NICK = ''",
            "SELECT * FROM users",
            "SELECT u.* FROM users u",
            "SELECT DISTINCT ON (id) * FROM users",
            "SELECT to_jsonb(u) FROM public.users AS u",
            "SELECT 1 FROM users NATURAL JOIN log",
            "INSERT INTO users VALUES (1, '')",
            "INSERT INTO users (SELECT 1, '')",
            "SELECT b FROM users u (a, b)",
            "INSERT INTO users (id) VALUES (1) ON CONFLICT ON CONSTRAINT one DO NOTHING",
            "TABLE users")) {
      assertThat(misfits(live, Sql.text(sql))).as(sql).containsExactly("users.nick");
    }
    for (Sql part :
        List.of(
            Sql.words(sort),
            Sql.words(sort.oneOf("id", "nick")),
            Sql.words(sort.oneOf("a").phrases("nick DESC")),
            Sql.fragment(List.of(TestQueries.ID), Sql.text("nick")))) {
      assertThat(misfits(live, order, part)).as(part.toString()).containsExactly("users.nick");
    }
    for (String sql :
        List.of(
            "SELECT count(*), max(id * 2) FROM users WHERE (id > 0) -- nick",
            "SELECT u.id FROM users u JOIN log ON (true)",
            "SELECT * FROM log",
            "SELECT * FROM ids",
            "INSERT INTO users (id) VALUES (1)",
            "INSERT INTO users AS u (id) VALUES (1) RETURNING u.id",
            "SELECT line AS nick FROM log")) {
      assertThat(misfits(live, Sql.text(sql))).as(sql).isEmpty();
    }
    assertThat(misfits(live, order, Sql.words(sort.oneOf("nick").phrases("id")))).isEmpty();
  }

  @Test
  void postgresqlReachesAColumnByAnEscapedNameOrOneThatItCutsShort() throws Exception {
    String stored = "é".repeat(31);
    Migration first = v(1, "CREATE TABLE users (id integer, %s text)".formatted(stored));
    Live live = open(Dialect.POSTGRESQL);
    migrator(first).migrate(live.db);
    Migrator old =
        migrator(
            List.of(Table.of("", "users", column("id", "integer"), column(stored, "text"))), first);
    List<String> names = List.of(stored + "éé", "U&\"" + "\\00e9".repeat(31) + "\"");
    for (String name : names) {
      live.run("SELECT " + name + " FROM users");
    }
    live.run("ALTER TABLE users DROP " + stored);

    for (String name : names) {
      assertThat(
              old.forQueries(bundle(Sql.text("SELECT " + name + " FROM users")))
                  .verify(live.db)
                  .differences())
          .as(name)
          .extracting(Verification.Difference::subject)
          .containsExactly("users." + stored);
    }
    assertThat(
            old.forQueries(bundle(Sql.text("SELECT id, '" + stored + "' FROM users")))
                .verify(live.db)
                .differences())
        .isEmpty();
  }

  @Test
  void anIdentifierMayBeAPartOfAName() throws Exception {
    Live live = after(Dialect.SQLITE, DROP_NICK);
    Parameter part = Parameter.identifier("q", "part");
    Sql start = Sql.text("SELECT id FROM users ORDER BY n");
    Sql second = Sql.words(part.oneOf("a", "i", "o"));

    assertThat(misfits(live, start, second, Sql.words(part.oneOf("ck", "me"))))
        .containsExactly("users.nick");
    assertThat(misfits(live, start, second, Sql.words(part.oneOf("te", "me")))).isEmpty();
    assertThat(misfits(live, start, Sql.words(part))).containsExactly("users.nick");
    assertThat(
            misfits(
                live,
                Sql.text("SELECT nick FROM "),
                Sql.words(part.oneOf("los", "us")),
                Sql.text("ers")))
        .containsExactly("users.nick");
  }

  @Test
  void aRequiredColumnMattersOnlyToInsertsAndAViewHidesNoChange() throws Exception {
    Live live =
        after(
            Dialect.POSTGRESQL,
            "ALTER TABLE users ADD age int NOT NULL, ALTER nick SET NOT NULL, ALTER id DROP NOT NULL");

    assertThat(misfits(live, Sql.text("DELETE FROM users"))).isEmpty();
    assertThat(misfits(live, Sql.text("INSERT INTO users (id) VALUES (1)")))
        .containsExactly("users.id", "users.nick", "users.age");
    assertThat(misfits(live, Sql.text("SELECT id FROM ids"))).contains("users.id");
  }

  private static void dropNickIfPossible(Db db) {
    WriteQuery<NoParams> drop =
        WriteQuery.of(
            TestQueries.query(List.of(), Statement.of(Effect.WRITE, Sql.text(DROP_NICK))).build(),
            (none, arguments) -> {});
    try {
      db.useTransaction(tx -> drop.execute(tx, NoParams.INSTANCE));
    } catch (QueryException e) {
      assertThat(e.code()).isEqualTo(3220);
    }
  }

  @Test
  void aBlockThatCatchesEveryErrorWaitsRatherThanLoseItsChange() throws Exception {
    Live live = after(Dialect.POSTGRESQL, "SELECT 1");
    Live reader = connect(live.url);
    reader.run("BEGIN", "LOCK users IN ACCESS SHARE MODE");
    CompletableFuture<Void> release =
        CompletableFuture.runAsync(() -> Live.run(reader.db, "SELECT pg_sleep(0.5); COMMIT"));
    String script =
        "DO $$ BEGIN "
            + DROP_NICK
            + "; EXCEPTION WHEN OTHERS THEN NULL; END $$; INSERT INTO log VALUES (current_setting('lock_timeout'))";

    migrator(FIRST, v(2, "SELECT 1"), v(3, script))
        .tableLockTimeout(Duration.ofMillis(20), 0)
        .migrate(live.db);

    release.join();
    assertThat(misfits(live, Sql.text("SELECT nick FROM users"))).contains("users.nick");
    assertThat(live.rows("SELECT line FROM log")).containsExactly("20ms");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "INSERT INTO log VALUES ('once'); " + DROP_NICK,
        "INSERT INTO log VALUES ('once'); CREATE INDEX CONCURRENTLY i ON log (line); " + DROP_NICK,
        "BEGIN; SET LOCAL work_mem = '8MB'; INSERT INTO log VALUES ('once'); COMMIT; " + DROP_NICK,
        "INSERT INTO log VALUES ('once');\n-- querybundle:step drop\n",
        "INSERT INTO log VALUES ('once');\n-- querybundle:step try\n"
      })
  void aBlockedStatementGivesWayAndRunsOnceTheTableIsFree(String script) throws Exception {
    Live live = after(Dialect.POSTGRESQL, "SELECT 1");
    Live reader = connect(live.url);
    reader.run("BEGIN", "LOCK users IN ACCESS SHARE MODE");
    AtomicInteger waits = new AtomicInteger();
    Migrator next =
        migrator(FIRST, v(2, "SELECT 1"), v(3, script))
            .step("drop", db -> Live.run(db, DROP_NICK))
            .step("try", RollingDeployTest::dropNickIfPossible)
            .onProgress(
                progress -> {
                  if (progress.phase() == Progress.Phase.WAITING && waits.incrementAndGet() == 3) {
                    Live.run(reader.db, "SELECT nick FROM users; COMMIT");
                  }
                });

    assertThat(
            live.fails(
                ErrorCode.MIGRATION_FAILED,
                () -> next.tableLockTimeout(Duration.ofMillis(20), 1).migrate(live.db)))
        .rootCause()
        .hasMessageContaining("lock timeout");
    assertThat(waits).hasValue(1);
    assertThat(names(next.tableLockTimeout(Duration.ofMillis(20), 2).migrate(live.db)))
        .containsExactly("V3__m.sql");

    assertThat(live.rows("SELECT line, current_setting('lock_timeout') FROM log"))
        .containsExactly("once|0");
    assertThat(misfits(live, Sql.text("SELECT nick FROM users"))).contains("users.nick");
  }
}
