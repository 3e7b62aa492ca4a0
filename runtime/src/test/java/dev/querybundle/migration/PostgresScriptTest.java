package dev.querybundle.migration;

import static dev.querybundle.migration.Scripts.migrator;
import static dev.querybundle.migration.Scripts.states;
import static dev.querybundle.migration.Scripts.v;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.TestDatabases;
import dev.querybundle.migration.MigrationStatus.State;
import dev.querybundle.spi.Migration;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PostgresScriptTest extends OnDatabase {
  private static final Migration TWINS =
      v(1, "CREATE TABLE t (n integer); INSERT INTO t VALUES (1), (1)");
  private static final String INDEXES =
      "SELECT indexrelid::regclass, indisvalid FROM pg_index WHERE indrelid = 't'::regclass";
  private Live live;

  @BeforeEach
  void openDatabase() throws Exception {
    live = open(Dialect.POSTGRESQL);
  }

  @Test
  void splitsAroundDollarQuotesAtomicBodiesAndRules() throws Exception {
    migrator(
            TWINS,
            v(
                2,
                """
                CREATE FUNCTION f() RETURNS text LANGUAGE plpgsql AS $a$ BEGIN RETURN $$;$$; END $a$;
                CREATE FUNCTION g() RETURNS integer LANGUAGE sql BEGIN ATOMIC
                  SELECT 1; SELECT CASE WHEN '{"a": 1}'::jsonb ? 'a' THEN 2 END;
                END;
                CREATE TABLE log (n integer);
                CREATE RULE twice AS ON INSERT TO t DO ALSO (
                  INSERT INTO log VALUES (1); INSERT INTO log VALUES (2));
                INSERT INTO t VALUES (3);
                """))
        .migrate(live.db);
    assertThat(live.rows("SELECT f(), g(), count(*) FROM log")).containsExactly(";|2|2");
  }

  @Test
  void statementsThatRefuseATransactionNeedNoFlag() throws Exception {
    migrator(
            TWINS,
            v(
                2,
                """
                CREATE SCHEMA app; SET search_path = app; CREATE TABLE u (n integer);
                CREATE INDEX CONCURRENTLY on_u ON u (n);
                INSERT INTO u VALUES (1);
                RESET search_path;
                CREATE INDEX CONCURRENTLY gone ON t (n); CREATE INDEX CONCURRENTLY kept ON t (n);
                DROP INDEX CONCURRENTLY gone; REINDEX TABLE CONCURRENTLY t; REINDEX SCHEMA app;
                DO $$ BEGIN INSERT INTO t VALUES (2); COMMIT; END $$;
                VACUUM ANALYZE t;
                """))
        .migrate(live.db);
    assertThat(live.rows(INDEXES)).containsExactly("kept|t");
    assertThat(live.rows("SELECT (SELECT count(*) FROM t), n FROM app.u")).containsExactly("3|1");
  }

  @Test
  void aNewEnumValueIsCommittedOnlyIfTheScriptUsesIt() throws Exception {
    Migration type = v(1, "CREATE TYPE mood AS ENUM ('sad'); CREATE TABLE m (m mood)");
    migrator(type).migrate(live.db);
    Migration unused =
        v(2, "ALTER TYPE mood ADD VALUE 'glad'; INSERT INTO m VALUES ('sad'); SELECT nope");
    live.refuses(ErrorCode.MIGRATION_FAILED, () -> migrator(type, unused).migrate(live.db));

    AtomicInteger runs = new AtomicInteger();
    migrator(
            type,
            v(2, "ALTER TYPE mood ADD VALUE 'glad'; INSERT INTO m VALUES ('glad')"),
            v(3, "ALTER TYPE mood ADD VALUE 'calm';\n-- querybundle:step use"))
        .step(
            "use",
            db -> {
              runs.incrementAndGet();
              Live.run(db, "INSERT INTO m VALUES ('calm')");
            })
        .migrate(live.db);
    assertThat(live.rows("SELECT m FROM m")).containsExactly("glad", "calm");
    assertThat(runs).hasValue(1);
  }

  @Test
  void aFailedConcurrentIndexLeavesNoInvalidOneAndTheScriptGoesOnFromThere() throws Exception {
    String first = "INSERT INTO t VALUES (5);\n";
    Migration unique = v(2, first + "CREATE UNIQUE INDEX CONCURRENTLY ON t (n)");
    assertThat(
            live.fails(ErrorCode.MIGRATION_FAILED, () -> migrator(TWINS, unique).migrate(live.db)))
        .hasMessageContaining("before V2__m.sql:2 is committed")
        .hasMessageNotContaining("(n)=(1)");
    assertThat(live.rows(INDEXES)).isEmpty();
    assertThat(states(migrator(TWINS, unique).status(live.db)))
        .containsExactly(State.APPLIED, State.INTERRUPTED);

    Migration rewritten = v(2, "INSERT INTO t VALUES (6); CREATE INDEX CONCURRENTLY i ON t (n)");
    live.refuses(
        ErrorCode.MIGRATION_INTERRUPTED, () -> migrator(TWINS, rewritten).migrate(live.db));
    migrator(TWINS, v(2, first + "CREATE INDEX CONCURRENTLY i ON t (n)")).migrate(live.db);
    assertThat(live.rows("SELECT n FROM t")).containsExactly("1", "1", "5");
    assertThat(live.rows(INDEXES)).containsExactly("i|t");
  }

  @Test
  void aScriptMarkedSoCommitsStatementByStatementButKeepsItsOwnBlocks() throws Exception {
    Migration marked =
        v(2, "INSERT INTO t VALUES (2); BEGIN; INSERT INTO t VALUES (3); SELECT nope; COMMIT")
            .outsideTransaction();
    live.fails(ErrorCode.MIGRATION_FAILED, () -> migrator(TWINS, marked).migrate(live.db));
    assertThat(live.rows("SELECT n FROM t")).containsExactly("1", "1", "2");
  }

  @Test
  void aDumpLoadsAndItsSettingsStayOutOfTheConnection() throws Exception {
    live.run("SET statement_timeout = '77s'", "SET app.tenant = 'ours'");
    String settings =
        "SELECT current_user, current_setting('app.tenant'), string_agg(name || setting, ' ')"
            + " FROM pg_settings";
    List<String> before = live.rows(settings);
    migrator().baseline(live.db, "0");
    migrator(
            v(
                1,
                """
                \\restrict abc
                SET statement_timeout = 0;
                SET transaction_timeout = 0;
                SET client_encoding = 'LATIN1';
                SET datestyle = 'SQL, DMY';
                SELECT pg_catalog.set_config('search_path', '', false);
                SET check_function_bodies = false;
                SET app.tenant = 'theirs';
                ALTER TABLE IF EXISTS ONLY public.querybundle_history
                  DROP CONSTRAINT IF EXISTS querybundle_history_pkey;
                DROP TABLE IF EXISTS public.querybundle_history;
                CREATE TABLE public.querybundle_history (id text NOT NULL);
                CREATE TABLE public.notes (body text, day date);
                COPY public.notes (body, day) FROM stdin;
                it's; -- querybundle:step no\t01/02/2024
                \\N\t\\N
                \\.

                ALTER TABLE ONLY public.querybundle_history ADD CONSTRAINT k PRIMARY KEY (id);
                SET ROLE pg_monitor;
                \\unrestrict abc
                """),
            v(2, "INSERT INTO notes VALUES ('é')"))
        .migrate(live.db);
    assertThat(live.rows(settings)).isEqualTo(before);
    assertThat(live.rows("SELECT indexname FROM pg_indexes WHERE schemaname = 'public'"))
        .containsExactly("querybundle_history_pkey");
    assertThat(live.rows("SELECT * FROM notes"))
        .containsExactly("it's; -- querybundle:step no|2024-02-01", "null|null", "é|null");
  }

  @Test
  void aStatementPreparedBeforeTheMigrationStillRunsInATransaction() throws Exception {
    migrator(TWINS).migrate(live.db);
    try (PreparedStatement all = live.connection.prepareStatement("SELECT * FROM t")) {
      for (int i = 0; i < 7; i++) {
        all.executeQuery().close();
      }
      migrator(TWINS, v(2, "ALTER TABLE t ALTER n TYPE text")).migrate(live.db);
      live.connection.setAutoCommit(false);
      try (ResultSet rows = all.executeQuery()) {
        assertThat(rows.next()).isTrue();
        assertThat(rows.getObject(1)).isEqualTo("1");
      }
      live.connection.setAutoCommit(true);
    }
  }

  @Test
  void eachTenantHasItsOwnHistoryButANewFirstSchemaDoesNotHideOne() throws Exception {
    Migrator shared = migrator(v(1, "CREATE SCHEMA app; CREATE SCHEMA tenant"));
    live.run("SET search_path = app, public");
    assertThat(shared.migrate(live.db)).hasSize(1);
    assertThat(shared.migrate(live.db)).isEmpty();

    live.run("SET search_path = tenant, public");
    assertThat(migrator(TWINS).migrate(live.db)).hasSize(1);
    assertThat(live.rows("SELECT id FROM tenant.querybundle_history")).containsExactly("V1");

    live.run("SET search_path = nowhere");
    live.fails(ErrorCode.MIGRATION_REFUSED, () -> migrator(TWINS).migrate(live.db));
  }

  @Test
  void aDefaultPathThatLeavesOutTheHistoryRunsNothingTwice() throws Exception {
    String url = TestDatabases.postgres().newDatabase();
    Migrator migrator =
        migrator(
            v(
                1,
                "CREATE SCHEMA IF NOT EXISTS app; DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET search_path = app', current_database()); END $$"));
    for (int applied : List.of(1, 0)) {
      try (Db db = Db.open(url)) {
        assertThat(migrator.migrate(db)).hasSize(applied);
      }
    }
  }

  @Test
  void aCommandOfPsqlThatWouldChangeTheDatabaseIsRefusedBeforeAnyScriptRuns() throws Exception {
    Migration elsewhere = v(2, "SELECT 1;\n\\connect other\nDROP TABLE t;");
    assertThat(
            live.refuses(
                ErrorCode.MIGRATION_REFUSED, () -> migrator(TWINS, elsewhere).migrate(live.db)))
        .hasMessageContainingAll("V2__m.sql:2", "psql");
  }

  @Test
  void deferredChecksRunEarlyOnlyWhereTheyWouldStopDdlAndTheScriptStaysOneTransaction()
      throws Exception {
    String script =
        """
        CREATE TABLE p (id integer PRIMARY KEY);
        CREATE TABLE c (p integer REFERENCES p INITIALLY DEFERRED);
        INSERT INTO c VALUES (1); CREATE TABLE other (); INSERT INTO p VALUES (1);
        ALTER TABLE c ADD n integer;
        INSERT INTO c VALUES (2); INSERT INTO p VALUES (2);
        CREATE INDEX ON c (p);
        """;
    live.refuses(
        ErrorCode.MIGRATION_FAILED, () -> migrator(v(1, script + "SELECT nope")).migrate(live.db));
    migrator(v(1, script)).migrate(live.db);
    assertThat(live.rows("SELECT p, n FROM c")).containsExactly("1|null", "2|null");
  }

  @Test
  void onlyTheFirstScriptMayDropTheSchemaThatHoldsTheHistory() throws Exception {
    String afresh = "DROP SCHEMA public CASCADE; CREATE SCHEMA public; CREATE TABLE t (n integer)";
    assertThat(migrator(v(1, afresh)).migrate(live.db)).hasSize(1);
    live.refuses(
        ErrorCode.MIGRATION_FAILED, () -> migrator(v(1, afresh), v(2, afresh)).migrate(live.db));
  }
}
