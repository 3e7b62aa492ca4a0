package dev.querybundle.migration;

import static dev.querybundle.migration.Scripts.migrator;
import static dev.querybundle.migration.Scripts.v;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.spi.Migration;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A script's settings are those of a plain session, however the script is cut. */
final class PostgresSettingsTest extends OnDatabase {
  private static final Migration FIRST =
      v(
          1,
          """
          CREATE TABLE t (n integer); INSERT INTO t VALUES (1), (1); CREATE SEQUENCE s;
          CREATE TABLE seen (line text); GRANT ALL ON seen TO PUBLIC;
          CREATE FUNCTION widen() RETURNS text LANGUAGE sql AS $$ SELECT set_config('work_mem', '7MB', false) $$
          """);
  private static final String STATE =
      """
      SELECT concat_ws('|', current_user, session_user, coalesce(current_setting('app.a', true), ''),
        coalesce(current_setting('app.b', true), ''), current_setting('work_mem'), current_setting('search_path'),
        current_setting('timezone'), current_setting('session_replication_role'), current_setting('lock_timeout'))
      """;
  private static final String LOOK = "INSERT INTO public.seen " + STATE;
  private static final String CUT = "VACUUM pg_am";

  private Live live;

  @BeforeEach
  void openDatabase() throws Exception {
    live = open(Dialect.POSTGRESQL);
    migrator(FIRST).migrate(live.db);
  }

  /** A line is one statement or several, with a bar between them. */
  static Stream<String> settings() {
    return """
        SELECT set_config('app.a', count(*)::text, false), pg_catalog.set_config('app.b', nextval('s')::text, false) FROM t | INSERT INTO t VALUES (3)
        SELECT set_config('app.a', max(n)::text, false) FROM t | DROP TABLE t
        SET app.a = 'é''\\' | SELECT set_config('app.b', current_setting('app.a', true), false) | BEGIN | SET LOCAL work_mem = '9MB' | COMMIT
        SET app.a = 'old' | WITH q AS (SELECT 'new' AS v) SELECT 1, set_config('app.a', v, false) FROM q
        SET work_mem = '5MB' | SELECT widen()
        SET search_path = a | DO $$ BEGIN EXECUTE 'SET search_path = b'; END $$ | BEGIN | SET LOCAL work_mem = '9MB' | COMMIT
        SET app.a = 'old' | DO $$ BEGIN COMMIT; SET app.a = 'new'; END $$
        BEGIN | SELECT set_config('app.a', 'local', 't'), set_config('app.b', 'kept', false) | COMMIT
        BEGIN | DO $$ BEGIN SET LOCAL app.a = 'x'; EXECUTE format('SET LOCAL search_path = %I', 'b'); SET app.b = 'y'; END $$ | COMMIT
        SET app.a = 'kept' | BEGIN | SAVEPOINT p | SET app.a = 'gone' | SET LOCAL app.b = 'gone' | ROLLBACK TO p | COMMIT
        BEGIN | SET LOCAL app.a = 'gone' | ROLLBACK | DO $$ BEGIN EXECUTE 'set' || ' app.a = gone'; END $$ | BEGIN | COMMIT
        BEGIN | SET LOCAL TIME ZONE 'Asia/Tokyo' | SET TIME ZONE 'Asia/Tokyo' | SET LOCAL app.a = 1 | SET app.a = 2 | SET LOCAL app.a = 3 | COMMIT
        SET work_mem = '5MB' | BEGIN | SET LOCAL work_mem = '6MB' | RESET ALL | COMMIT
        SET ROLE pg_monitor | BEGIN | SET LOCAL ROLE NONE | COMMIT
        SET session_replication_role = replica | SET SESSION AUTHORIZATION pg_monitor
        SET "app"."a" = 'quoted' | SELECT set_config(E'app.b', 'escaped', false), set_config('seed', '0.5', false)
        SET plpgsql.print_strict_params = on | DO $$ BEGIN END $$
        """
        .lines();
  }

  @ParameterizedTest
  @MethodSource("settings")
  void laterStatementsSeeWhatTheyWouldInAPlainSession(String line) throws Exception {
    List<String> statements =
        Stream.concat(Stream.of(line.split(" \\| ")), Stream.of(LOOK, CUT, LOOK, CUT, CUT, LOOK))
            .toList();
    Live plain = open(Dialect.POSTGRESQL);
    migrator(FIRST).migrate(plain.db);
    plain.run(statements.toArray(String[]::new));
    List<String> owners = live.rows(STATE);

    migrator(FIRST, v(2, String.join(";\n", statements))).migrate(live.db);

    assertThat(live.rows("SELECT * FROM seen"))
        .hasSize(3)
        .isEqualTo(plain.rows("SELECT * FROM public.seen"));
    assertThat(live.rows(STATE)).isEqualTo(owners);
  }

  @Test
  void aLocalSettingHidesNothingThatWouldStayOnTheConnection() throws Exception {
    live.run("SET work_mem = '5MB'");
    List<String> owners = live.rows(STATE);
    String script =
        "SET work_mem = '6MB'; SET ROLE pg_monitor; BEGIN; SET LOCAL work_mem = '5MB'; SET LOCAL ROLE NONE; COMMIT";

    migrator(FIRST, v(2, script)).migrate(live.db);

    assertThat(live.rows(STATE)).isEqualTo(owners);
  }

  @Test
  void aPartThatIsTriedAgainStartsAsItDidBefore() throws Exception {
    Live reader = connect(live.url);
    reader.run("BEGIN", "LOCK t");
    AtomicBoolean waited = new AtomicBoolean();
    String script =
        """
        SELECT set_config('app.a', nextval('s')::text, false);
        VACUUM pg_am;
        SELECT set_config('app.a', current_setting('app.a') || 'x', false);
        DELETE FROM t;
        INSERT INTO seen VALUES (current_setting('app.a'));
        """;

    migrator(FIRST, v(2, script))
        .tableLockTimeout(Duration.ofMillis(20), 10)
        .onProgress(
            progress -> {
              if (progress.phase() == Progress.Phase.WAITING && !waited.getAndSet(true)) {
                Live.run(reader.db, "COMMIT");
              }
            })
        .migrate(live.db);

    assertThat(waited).isTrue();
    assertThat(live.rows("SELECT * FROM seen")).containsExactly("1x");
  }

  @Test
  void ourLockTimeoutHoldsInTransactionsUntilTheScriptHasItsOwn() throws Exception {
    String script =
        """
        %1$s; DO $$ BEGIN COMMIT; %1$s; END $$; %1$s;
        BEGIN; SET LOCAL lock_timeout = '7s'; %1$s; COMMIT; %1$s;
        SET lock_timeout = '9s'; DO $$ BEGIN COMMIT; %1$s; END $$; %1$s;
        RESET lock_timeout; VACUUM pg_am; %1$s;
        """
            .formatted("INSERT INTO seen VALUES (current_setting('lock_timeout'))");

    migrator(FIRST, v(2, script)).tableLockTimeout(Duration.ofSeconds(9), 0).migrate(live.db);

    assertThat(live.rows("SELECT * FROM seen"))
        .containsExactly("9s", "0", "9s", "7s", "9s", "9s", "9s", "0");
  }

  @Test
  void aRunAfterAFailureMakesTheSettingsAgain() throws Exception {
    Migrator migrator =
        migrator(
            FIRST,
            v(
                2,
                """
                BEGIN; SET LOCAL search_path = gone; SELECT set_config('app.a', 'kept', false); COMMIT;
                SELECT set_config('app.b', 'local', true);
                CREATE UNIQUE INDEX CONCURRENTLY i ON t (n);
                INSERT INTO seen VALUES (current_setting('app.a') || current_setting('app.b'));
                """));
    live.fails(ErrorCode.MIGRATION_FAILED, () -> migrator.migrate(live.db));
    live.run("DELETE FROM t");

    migrator.migrate(connect(live.url).db);

    assertThat(live.rows("SELECT * FROM seen")).containsExactly("keptlocal");
  }
}
