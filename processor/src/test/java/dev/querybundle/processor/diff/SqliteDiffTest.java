package dev.querybundle.processor.diff;

import static dev.querybundle.Dialect.SQLITE;
import static dev.querybundle.processor.diff.Diffs.converting;
import static dev.querybundle.processor.diff.Diffs.migrated;
import static dev.querybundle.processor.diff.Diffs.renaming;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.processor.diff.plan.Intent;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SqliteDiffTest {
  @Test
  void aRebuildKeepsRowidsCountersChildRowsIndexesTriggersAndViews() throws SQLException {
    String schema =
        """
        CREATE TABLE p (id INTEGER PRIMARY KEY AUTOINCREMENT, n int%1$s CHECK (p.n > 0));
        CREATE TABLE c (p int REFERENCES p ON DELETE CASCADE, note text%1$s);
        CREATE TABLE log (n);
        CREATE VIRTUAL TABLE search USING fts5(note, content=c);
        CREATE INDEX by_n ON p (n);
        CREATE VIEW v AS SELECT n FROM p;
        CREATE VIEW w AS SELECT n FROM v;
        CREATE TRIGGER logged AFTER INSERT ON p BEGIN INSERT INTO log SELECT max(n) FROM w; END""";
    String rows =
        """
        INSERT INTO p VALUES (1, 1), (9, 2); DELETE FROM p WHERE id = 9; DELETE FROM log;
        INSERT INTO c (rowid, p, note) VALUES (42, 1, 'kept')""";
    try (Sandbox live =
        migrated(SQLITE, schema.formatted(""), rows, schema.formatted(" NOT NULL"), Intent.NONE)) {
      live.execute("INSERT INTO p (n) VALUES (7)");
      assertThat(live.rows("SELECT * FROM p; SELECT rowid, * FROM c; SELECT * FROM log"))
          .containsExactly("1|1", "10|7", "42|1|kept", "7");
    }
  }

  @Test
  void aRebuildStopsRatherThanCascadeWhereForeignKeysAreOn() throws SQLException {
    String schema =
        "CREATE TABLE p (id INTEGER PRIMARY KEY%s); CREATE TABLE c (p REFERENCES p ON DELETE CASCADE);";
    DerivedMigration migration =
        Sandbox.diff(
            SQLITE, schema.formatted(""), schema.formatted(" CHECK (id > 0)"), Intent.NONE);
    try (Sandbox live =
        new Sandbox(
            SQLITE, schema.formatted("") + "INSERT INTO p VALUES (1); INSERT INTO c VALUES (1)")) {
      live.execute("PRAGMA foreign_keys = ON");
      assertThatThrownBy(() -> live.migrate(migration.up()))
          .hasMessageContaining("failed: foreign_keys_must_be_off");
      assertThat(live.rows("SELECT * FROM c")).containsExactly("1");
    }
  }

  @Test
  void aConflictClauseDoesNotSwallowRowsInARebuild() throws SQLException {
    String current = "CREATE TABLE t (a int);";
    DerivedMigration migration =
        Sandbox.diff(
            SQLITE, current, "CREATE TABLE t (a int UNIQUE ON CONFLICT REPLACE)", Intent.NONE);
    try (Sandbox live = new Sandbox(SQLITE, current + "INSERT INTO t VALUES (1), (1)")) {
      assertThatThrownBy(() -> live.migrate(migration.up()))
          .hasMessageContaining("UNIQUE constraint failed");
    }
  }

  @Test
  void sqliteAddsAColumnInPlaceOnlyIfThatWorksWithRows() throws SQLException {
    String current = "CREATE TABLE t (a int)";
    assertThat(Sandbox.diff(SQLITE, current, "CREATE TABLE t (a int, b text)", Intent.NONE).up())
        .isEqualTo("ALTER TABLE t ADD COLUMN b text;\n");
    String wanted = "CREATE TABLE t (a int, b text DEFAULT CURRENT_TIMESTAMP)";
    try (Sandbox live =
        migrated(SQLITE, current, "INSERT INTO t VALUES (1)", wanted, Intent.NONE)) {
      assertThat(live.rows("SELECT a FROM t WHERE b IS NOT NULL")).containsExactly("1");
    }
  }

  @Test
  void setDefaultInAForeignKeyIsNoDefault() throws SQLException {
    String schema = "CREATE TABLE p (id INTEGER PRIMARY KEY); CREATE TABLE c (a int%s)";
    String column = "p int REFERENCES p ON DELETE SET DEFAULT";
    assertThat(
            Sandbox.diff(SQLITE, schema.formatted(""), schema.formatted(", " + column), Intent.NONE)
                .up())
        .isEqualTo("ALTER TABLE c ADD COLUMN " + column + ";\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "CREATE VIEW v AS SELECT 1 AS total | CREATE VIEW v AS SELECT 1 AS Total",
        "CREATE VIEW v (total) AS SELECT 1 | CREATE VIEW v (Total) AS SELECT 1",
        "CREATE TABLE t (a DEFAULT 1) | CREATE TABLE t (a DEFAULT \"1\")"
      })
  void caseAndQuotesAreAChangeWhereAQueryWouldSeeThem(String current, String wanted)
      throws SQLException {
    try (Sandbox live = migrated(SQLITE, current, "", wanted, Intent.NONE)) {
      assertThat(live.outline()).isNotEqualTo(Sandbox.outlineOf(SQLITE, current));
    }
  }

  @Test
  void stringsThatAlterTableRequotesAreNoChange() throws SQLException {
    String schema = "CREATE TABLE t (a text CHECK (a <> \"x\")); CREATE TABLE u (a, %s)";
    Intent intent = renaming(Map.of("u.b", "c"));
    assertThat(Sandbox.diff(SQLITE, schema.formatted("b"), schema.formatted("c"), intent).up())
        .isEqualTo("ALTER TABLE u RENAME COLUMN b TO c;\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"fts5(body, content='posts', content_rowid='id')", "fts4(body, content=posts)"})
  void aNewFullTextTableIndexesTheContentThatExists(String module) throws SQLException {
    String current = "CREATE TABLE posts (id INTEGER PRIMARY KEY, body text);";
    String wanted = current + "CREATE VIRTUAL TABLE search USING " + module;
    try (Sandbox live =
        migrated(SQLITE, current, "INSERT INTO posts VALUES (7, 'hello')", wanted, Intent.NONE)) {
      assertThat(live.rows("SELECT rowid FROM search WHERE search MATCH 'hello'"))
          .containsExactly("7");
    }
    assertThat(
            Sandbox.diff(SQLITE, wanted, wanted, converting("posts.body", "trim(body)")).warnings())
        .singleElement()
        .asString()
        .contains("INSERT INTO search (search) VALUES ('rebuild')");
  }

  @Test
  void aForeignKeyThatLacksItsUniqueIndexCanBeGivenOne() throws SQLException {
    String current = "CREATE TABLE p (code text); CREATE TABLE c (code text REFERENCES p (code));";
    String index = "CREATE UNIQUE INDEX codes ON p (code)";
    assertThat(Sandbox.diff(SQLITE, current, current + index, Intent.NONE).up())
        .isEqualTo(index + ";\n");
  }
}
