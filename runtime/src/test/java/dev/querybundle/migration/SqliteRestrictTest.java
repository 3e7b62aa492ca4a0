package dev.querybundle.migration;

import static dev.querybundle.migration.Scripts.migrator;
import static dev.querybundle.migration.Scripts.v;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A migration passes RESTRICT exactly where SQLite, with its keys on, does. */
class SqliteRestrictTest extends OnDatabase {
  private static final String SCHEMA =
      """
      CREATE TABLE town (id INTEGER PRIMARY KEY);
      CREATE TABLE owner (id INTEGER PRIMARY KEY, name TEXT COLLATE NOCASE UNIQUE, nick TEXT,
        town REFERENCES town ON DELETE CASCADE, tag UNIQUE ON CONFLICT REPLACE, live);
      CREATE UNIQUE INDEX nicks ON owner (lower(nick) DESC, live) WHERE owner.live;
      CREATE TABLE pet (owner REFERENCES owner ON DELETE RESTRICT ON UPDATE RESTRICT);
      CREATE TABLE "it's" (a, b TEXT, up_a, up_b, PRIMARY KEY (a, b),
        FOREIGN KEY (up_a, up_b) REFERENCES "it's" on delete restrict) WITHOUT ROWID;
      INSERT INTO town VALUES (1);
      INSERT INTO owner VALUES (1, 'free', 'f', NULL, 'f', 1), (2, 'old', 'o', 1, 'o', 1);
      INSERT INTO pet VALUES (2);
      INSERT INTO "it's" VALUES (1, 'x', NULL, NULL), (2, 'x', 1, 'x'), (3, 'x', 3, 'x')\
      """;
  private static final String REFILL = "; INSERT INTO owner (id, name) VALUES (2, 'new')";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "DELETE FROM owner WHERE name = 'old'; INSERT INTO owner (name) VALUES ('new')",
        "DELETE FROM owner" + REFILL,
        "DELETE FROM town" + REFILL,
        "UPDATE owner SET id = 9 WHERE id = 2" + REFILL,
        "INSERT INTO owner (name) VALUES ('old') ON CONFLICT DO UPDATE SET id = 9" + REFILL,
        "REPLACE INTO owner (id, name) VALUES (2, 'new')",
        "INSERT OR REPLACE INTO owner (id, name) VALUES (9, 'OLD'), (2, 'new')",
        "INSERT OR REPLACE INTO owner (nick, live) VALUES ('O', 1)" + REFILL,
        "INSERT INTO owner (tag) VALUES ('o')" + REFILL,
        "WITH n AS (SELECT 2) REPLACE INTO owner (id) SELECT * FROM n",
        "UPDATE OR REPLACE owner SET id = 2 WHERE id = 1",
        "UPDATE OR REPLACE owner SET name = 'old' WHERE id = 1" + REFILL,
        "DELETE FROM \"it's\" WHERE a = 1; INSERT INTO \"it's\" (a, b) VALUES (1, 'x')",
        "REPLACE INTO \"it's\" (a, b) VALUES (1, 'x')"
      })
  void whatSqliteRefusesIsRefused(String script) throws Exception {
    Live plain = open(Dialect.SQLITE);
    plain.run(SCHEMA.split(";", -1));
    assertThatThrownBy(() -> plain.run(script.split(";", -1)[0]))
        .hasMessageContaining("FOREIGN KEY");

    Live live = open(Dialect.SQLITE);
    migrator(v(1, SCHEMA)).migrate(live.db);
    List<String> before = contents(live);
    assertThat(
            live.fails(
                ErrorCode.MIGRATION_FAILED,
                () -> migrator(v(1, SCHEMA), v(2, script)).migrate(live.db)))
        .hasMessageContaining("RESTRICT");
    assertThat(contents(live)).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "DELETE FROM pet; DELETE FROM owner" + REFILL,
        "UPDATE owner SET id = id, name = upper(name), tag = tag",
        "UPDATE owner SET id = 9 WHERE id = 1",
        "INSERT OR IGNORE INTO owner (id, name) VALUES (2, 'old'), (3, 'third')",
        "INSERT INTO owner (id, name) VALUES (2, 'new') ON CONFLICT DO UPDATE SET name = excluded.name",
        "REPLACE INTO owner (id, name) VALUES (1, 'new')",
        "REPLACE INTO owner (nick, live) VALUES ('O', 0)",
        "DELETE FROM \"it's\" WHERE a = 3",
        "BEGIN; PRAGMA defer_foreign_keys = ON; DELETE FROM owner" + REFILL + "; COMMIT",
        "PRAGMA foreign_keys = OFF; DELETE FROM owner" + REFILL
      })
  void whatSqliteAllowsHasTheSameEffect(String script) throws Exception {
    Live plain = open(Dialect.SQLITE);
    plain.run((SCHEMA + ";" + script).split(";", -1));
    Live live = open(Dialect.SQLITE);
    migrator(v(1, SCHEMA), v(2, script)).migrate(live.db);
    assertThat(contents(live)).isEqualTo(contents(plain));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "DELETE FROM owner;"})
  void aRebuildKeepsTheChildren(String emptying) throws Exception {
    Live live = open(Dialect.SQLITE);
    String rebuild =
        "CREATE TABLE fresh (id INTEGER PRIMARY KEY, name); INSERT INTO fresh SELECT id, name FROM owner;"
            + emptying
            + "DROP TABLE owner; ALTER TABLE fresh RENAME TO owner";
    migrator(v(1, SCHEMA), v(2, rebuild)).migrate(live.db);
    assertThat(live.rows("SELECT name FROM owner JOIN pet ON owner = id")).containsExactly("old");
  }

  @Test
  void aStepIsRestrictedToo() throws Exception {
    Live live = open(Dialect.SQLITE);
    Migrator migrator =
        migrator(v(1, SCHEMA), v(2, "-- querybundle:step swap"))
            .step("swap", db -> Live.run(db, "REPLACE INTO owner (id, name) VALUES (2, 'new')"));
    live.fails(ErrorCode.MIGRATION_FAILED, () -> migrator.migrate(live.db));
    assertThat(live.rows("SELECT name FROM owner JOIN pet ON owner = id")).containsExactly("old");
  }

  @Test
  @Timeout(30)
  void writingManyParentsDoesNotScanThemOrTheirChildrenForEach() throws Exception {
    Live live = open(Dialect.SQLITE);
    String many =
        """
        WITH RECURSIVE n (i) AS (SELECT 3 UNION ALL SELECT i + 1 FROM n WHERE i < 50000)
          INSERT INTO owner (id, name, nick, live) SELECT i, i, i, 1 FROM n;
        INSERT INTO pet SELECT id FROM owner;
        UPDATE owner SET town = 1""";
    migrator(v(1, SCHEMA), v(2, many)).migrate(live.db);
    assertThat(live.rows("SELECT count(town) FROM owner")).containsExactly("50000");
  }

  private static List<String> contents(Live live) throws SQLException {
    List<String> rows = new ArrayList<>();
    for (String table : List.of("town", "owner", "pet", "\"it's\"", "temp.sqlite_master")) {
      rows.add(table + live.rows("SELECT * FROM " + table));
    }
    return rows;
  }
}
