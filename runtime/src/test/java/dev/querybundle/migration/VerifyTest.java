package dev.querybundle.migration;

import static dev.querybundle.migration.Scripts.migrator;
import static dev.querybundle.migration.Scripts.v;
import static dev.querybundle.spi.Table.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.spi.Table;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class VerifyTest extends OnDatabase {
  private static final Migrator USERS =
      migrator(
          List.of(
              Table.of(
                  "",
                  "users",
                  column("id", "integer").notNull(),
                  column("name", "character varying(20)").notNull().withDefault(),
                  column("age", "integer"))),
          v(
              1,
              "CREATE TABLE users (id integer PRIMARY KEY, name varchar(20) NOT NULL DEFAULT '', age integer)"));

  private static List<String> differences(Migrator migrator, Live live) {
    return migrator.verify(live.db).differences().stream()
        .map(each -> each.kind() + " " + each.subject())
        .toList();
  }

  private static List<String> afterReplacing(Live live, String columns) throws Exception {
    live.run("DROP TABLE users", "CREATE TABLE users (id integer PRIMARY KEY, " + columns + ")");
    return differences(USERS, live);
  }

  @ParameterizedTest
  @EnumSource
  void createsNothingInAnEmptyDatabase(Dialect dialect) throws Exception {
    Live live = open(dialect);
    assertThat(differences(USERS, live))
        .containsExactly("PENDING_MIGRATION V1__m.sql", "MISSING_TABLE users");
    live.refuses(ErrorCode.SCHEMA_MISMATCH, () -> USERS.verify(live.db).requireFit());
    assertThat(live.tables()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void anUpToDateDatabaseNeedsNoRightToWrite(Dialect dialect) throws Exception {
    Live live = open(dialect);
    USERS.migrate(live.db);
    live.run(
        dialect == Dialect.SQLITE
            ? "PRAGMA query_only = ON"
            : "SET default_transaction_read_only = on");
    assertThat(USERS.verify(live.db).fits()).isTrue();
    assertThat(USERS.migrate(live.db)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void findsJustTheChangesThatCanBreakAQuery(Dialect dialect) throws Exception {
    Live live = open(dialect);
    USERS.migrate(live.db);
    assertThat(
            afterReplacing(
                live,
                "age integer, name text NOT NULL DEFAULT 'x', a text, b text NOT NULL DEFAULT ''"))
        .isEmpty();
    assertThat(afterReplacing(live, "name varchar(20) DEFAULT '', extra text NOT NULL"))
        .containsExactly(
            "CHANGED_COLUMN users.name",
            "MISSING_COLUMN users.age",
            "NEW_REQUIRED_COLUMN users.extra");
    assertThat(afterReplacing(live, "name varchar(20) NOT NULL, age text"))
        .containsExactly("CHANGED_COLUMN users.name", "CHANGED_COLUMN users.age");
    assertThat(afterReplacing(live, "name varchar(5) NOT NULL DEFAULT '', age integer NOT NULL"))
        .containsExactly("CHANGED_COLUMN users.name", "CHANGED_COLUMN users.age");
  }

  @Test
  void aNewEnumValueDoesNotFitButAColumnThatATriggerFillsDoes() throws Exception {
    Live live = open(Dialect.POSTGRESQL);
    Migrator migrator =
        migrator(
            List.of(Table.of("App", "T", column("m", "\"App\".feeling").oneOf("sad", "glad"))),
            v(
                1,
                """
                CREATE SCHEMA "App";
                CREATE TYPE mood AS ENUM ('sad', 'glad');
                CREATE DOMAIN "App".feeling AS mood;
                CREATE TABLE "App"."T" (m "App".feeling, filled integer NOT NULL);
                CREATE FUNCTION fill() RETURNS trigger LANGUAGE plpgsql
                  AS $$ BEGIN NEW.filled := 1; RETURN NEW; END $$;
                CREATE TRIGGER fill BEFORE INSERT ON "App"."T" FOR EACH ROW EXECUTE FUNCTION fill();
                """));
    migrator.migrate(live.db);
    assertThat(differences(migrator, live)).isEmpty();
    live.run("ALTER TYPE mood ADD VALUE 'calm'");
    assertThat(differences(migrator, live)).containsExactly("CHANGED_COLUMN App.T.m");
  }

  @Test
  void aSqliteViewWhoseTableIsGoneIsMissing() throws Exception {
    Live live = open(Dialect.SQLITE);
    Migrator migrator =
        migrator(
            List.of(Table.view("", "w", column("n", ""))),
            v(1, "CREATE TABLE t (n integer); CREATE VIEW w AS SELECT n FROM t"));
    migrator.migrate(live.db);
    assertThat(differences(migrator, live)).isEmpty();
    live.run("DROP TABLE t");
    assertThat(differences(migrator, live)).containsExactly("MISSING_TABLE w");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          true  | CREATE TRIGGER f BEFORE INSERT ON t FOR EACH ROW EXECUTE FUNCTION f()
          true  | CREATE TRIGGER f BEFORE INSERT ON part FOR EACH ROW EXECUTE FUNCTION f()
          true  | CREATE RULE r AS ON INSERT TO t DO INSTEAD NOTHING
          true  | ALTER TABLE t ALTER added SET DEFAULT 'x'
          false | CREATE TRIGGER f BEFORE INSERT ON t FOR EACH STATEMENT EXECUTE FUNCTION f()
          false | CREATE TRIGGER f AFTER INSERT ON t FOR EACH ROW EXECUTE FUNCTION f()
          false | CREATE TRIGGER f BEFORE UPDATE ON t FOR EACH ROW EXECUTE FUNCTION f()
          false | CREATE TRIGGER f BEFORE INSERT ON part FOR EACH ROW EXECUTE FUNCTION f(); ALTER TABLE part DISABLE TRIGGER f
          false | CREATE RULE r AS ON INSERT TO t DO ALSO NOTIFY inserted
          false | CREATE RULE r AS ON INSERT TO t DO INSTEAD NOTHING; ALTER TABLE t DISABLE RULE r
          false | ALTER TABLE t ALTER added SET DEFAULT NULL::varchar(5)
          """)
  void aNewRequiredColumnFitsJustWhenInsertsStillWork(boolean fits, String change)
      throws Exception {
    Live live = open(Dialect.POSTGRESQL);
    Migrator migrator =
        migrator(
            List.of(Table.of("", "t", column("n", "integer"))),
            v(
                1,
                """
                CREATE TABLE t (n integer, added varchar(5) NOT NULL) PARTITION BY LIST (n);
                CREATE TABLE part PARTITION OF t DEFAULT;
                CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql
                  AS $$ BEGIN NEW.added := 'x'; RETURN NEW; END $$;
                """));
    migrator.migrate(live.db);
    live.run(change);

    Throwable failure = catchThrowable(() -> live.run("INSERT INTO t (n) VALUES (1)"));
    assertThat(failure == null).as("the insert works: %s", failure).isEqualTo(fits);
    assertThat(differences(migrator, live))
        .isEqualTo(fits ? List.of() : List.of("NEW_REQUIRED_COLUMN t.added"));
  }
}
