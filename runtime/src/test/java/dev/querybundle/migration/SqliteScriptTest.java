package dev.querybundle.migration;

import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.write;
import static dev.querybundle.migration.Scripts.migrator;
import static dev.querybundle.migration.Scripts.states;
import static dev.querybundle.migration.Scripts.v;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Db;
import dev.querybundle.DbOptions;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.migration.MigrationStatus.State;
import dev.querybundle.spi.Migration;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SqliteScriptTest extends OnDatabase {
  private static final Migration FAMILY =
      v(
          1,
          """
          CREATE TABLE parent (id INTEGER PRIMARY KEY, name TEXT);
          CREATE TABLE child (id INTEGER PRIMARY KEY, p REFERENCES parent ON DELETE CASCADE);
          INSERT INTO child VALUES (10, 1), (20, 2);
          INSERT INTO parent VALUES (1, 'a'), (2, 'b');
          """);
  private static final String COPY =
      """
      CREATE TABLE fresh (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
      INSERT INTO fresh SELECT * FROM parent;
      """;
  private static final String SWAP = "DROP TABLE parent; ALTER TABLE fresh RENAME TO parent;";

  @ParameterizedTest
  @ValueSource(
      strings = {
        COPY + SWAP,
        "PRAGMA foreign_keys=OFF; BEGIN;"
            + COPY
            + SWAP
            + "PRAGMA foreign_key_check; COMMIT; PRAGMA foreign_keys=ON;",
        "PRAGMA foreign_keys = ON;" + COPY + "DELETE FROM parent;" + SWAP,
        "ALTER TABLE parent RENAME TO old; CREATE TABLE parent (id INTEGER PRIMARY KEY, name TEXT);"
            + " INSERT INTO parent SELECT * FROM old; DROP TABLE old",
        "INSERT OR REPLACE INTO parent VALUES (1, 'new')",
        "PRAGMA foreign_keys = off; DELETE FROM parent; INSERT INTO parent VALUES (1, 'a'), (2, 'b')"
      })
  void aRebuildKeepsItsChildRows(String script) throws Exception {
    Live live = open(Dialect.SQLITE);
    migrator(FAMILY, v(2, script).outsideTransaction()).migrate(live.db);
    assertThat(live.rows("SELECT id FROM child")).containsExactly("10", "20");
    live.run("DELETE FROM parent WHERE id = 1");
    assertThat(live.rows("SELECT id FROM child")).containsExactly("20");
  }

  @Test
  void aRebuildThatLosesAParentIsUndone() throws Exception {
    Live live = open(Dialect.SQLITE);
    migrator(FAMILY).migrate(live.db);
    Migration lossy = v(2, COPY.replace("FROM parent", "FROM parent WHERE id = 1") + SWAP);
    assertThat(
            live.refuses(
                ErrorCode.MIGRATION_FAILED, () -> migrator(FAMILY, lossy).migrate(live.db)))
        .hasMessageContaining("1 row of child that would refer to no row of parent");
  }

  @Test
  void brokenReferencesFromBeforeAreNotTheMigrationsFault() throws Exception {
    Live live = open(Dialect.SQLITE);
    migrator(FAMILY).migrate(live.db);
    live.run("PRAGMA foreign_keys = OFF", "INSERT INTO child VALUES (30, 3)");
    migrator(FAMILY, v(2, "ALTER TABLE child RENAME TO kid")).migrate(live.db);
    assertThat(live.rows("SELECT id FROM kid")).hasSize(3);
    assertThat(live.rows("PRAGMA foreign_keys")).containsExactly("0");
  }

  @Test
  void aDeleteCascadesEvenBesideARebuildAndInAStep() throws Exception {
    Live live = open(Dialect.SQLITE);
    Migration mixed = v(2, "DELETE FROM parent WHERE id = 1;" + COPY + SWAP);
    migrator(FAMILY, mixed).migrate(live.db);
    assertThat(live.rows("SELECT id FROM child")).containsExactly("20");
    migrator(FAMILY, mixed, v(3, "-- querybundle:step purge"))
        .step("purge", db -> Live.run(db, "DELETE FROM parent"))
        .migrate(live.db);
    assertThat(live.rows("SELECT id FROM child")).isEmpty();
    assertThat(live.rows("SELECT name FROM temp.sqlite_master")).isEmpty();
  }

  @Test
  void keyActionsHaveTheEffectThatSqliteGivesThem() throws Exception {
    String schema =
        """
        CREATE TABLE "no de" (id INTEGER PRIMARY KEY,
          up REFERENCES "NO DE" (ID) ON DELETE CASCADE ON UPDATE CASCADE);
        CREATE TABLE pair (a, b, node REFERENCES "no de" ON DELETE CASCADE ON UPDATE SET NULL,
          PRIMARY KEY (b, a));
        CREATE TABLE leaf (x, y, z DEFAULT 9 REFERENCES "no de" ON DELETE SET DEFAULT ON UPDATE CASCADE,
          FOREIGN KEY (x, y) REFERENCES pair ON DELETE SET NULL ON UPDATE CASCADE);
        INSERT INTO "no de" VALUES (1, NULL), (2, 1), (3, 2), (4, 3), (5, NULL), (6, 5), (9, NULL);
        INSERT INTO pair VALUES (1, 2, 4), (3, 4, 5), (5, 6, 6);
        INSERT INTO leaf VALUES (2, 1, 3), (4, 3, 5), (6, 5, 6)\
        """;
    String changes =
        "DELETE FROM \"no de\" WHERE id = 1; UPDATE \"no de\" SET id = 7 WHERE id = 5;"
            + " UPDATE pair SET a = a + 10";
    Live migrated = open(Dialect.SQLITE);
    migrator(v(1, schema), v(2, changes)).migrate(migrated.db);
    Live plain = open(Dialect.SQLITE);
    plain.run((schema + ";" + changes).split(";", -1));
    for (String table : List.of("\"no de\"", "pair", "leaf")) {
      String all = "SELECT * FROM " + table;
      assertThat(migrated.rows(all)).isNotEmpty().isEqualTo(plain.rows(all));
    }
  }

  @Test
  void triggersAndTheShellsSchemaOutputLoad() throws Exception {
    Live live = open(Dialect.SQLITE);
    migrator(
            v(
                1,
                """
                CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT, word TEXT);
                CREATE TABLE sqlite_sequence(name,seq);
                CREATE TABLE querybundle_history (id TEXT);
                CREATE TABLE IF NOT EXISTS 'words_data'(id INTEGER PRIMARY KEY, block BLOB);
                CREATE VIRTUAL TABLE words USING fts5(word) /* words(word) */;
                CREATE TRIGGER copy AFTER INSERT ON t BEGIN
                  INSERT INTO words VALUES (CASE WHEN NEW.id > 0 THEN NEW.word END);
                  INSERT INTO words VALUES ('; END;');
                END;
                INSERT INTO t (word) VALUES ('? {fn x}') RETURNING id;
                """))
        .migrate(live.db);
    assertThat(live.rows("SELECT word FROM words")).containsExactly("? {fn x}", "; END;");
  }

  @Test
  void pragmasOfTheFileStayAndThoseOfTheConnectionDoNot() throws Exception {
    Live live = open(Dialect.SQLITE);
    String pragmas =
        """
        PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL; PRAGMA user_version = 7;
        PRAGMA synchronous = OFF; PRAGMA recursive_triggers = ON; PRAGMA case_sensitive_like = 1;
        CREATE TABLE t (n);
        """;
    String connection = "SELECT *, 'a' LIKE 'A' FROM pragma_synchronous, pragma_recursive_triggers";
    List<String> before = live.rows(connection);
    live.fails(
        ErrorCode.MIGRATION_FAILED, () -> migrator(v(1, pragmas + "SELECT nope")).migrate(live.db));
    assertThat(states(migrator(v(1, pragmas)).status(live.db))).containsExactly(State.PENDING);
    assertThat(live.rows(connection)).isEqualTo(before);

    migrator(v(1, pragmas + "VACUUM")).migrate(live.db);
    assertThat(live.rows(connection)).isEqualTo(before);
    assertThat(
            live.rows("SELECT * FROM pragma_auto_vacuum, pragma_journal_mode, pragma_user_version"))
        .containsExactly("1|wal|7");
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).noneMatch(file -> file.toString().endsWith("-migrating"));
    }
  }

  @Test
  void migratesADatabaseWithNoFile() {
    try (Db db = databases.useUrl("jdbc:sqlite::memory:").open(DbOptions.defaults())) {
      Migrator migrator = migrator(FAMILY, v(2, "PRAGMA journal_mode = WAL;" + COPY + SWAP));
      assertThat(migrator.migrate(db)).hasSize(2);
      assertThat(migrator.verify(db).fits()).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"OFF", "memory", "'TRUNCATE'"})
  void aJournalModeThatOnlyTunesTheConnectionIsLeftOut(String mode) throws Exception {
    Live live = open(Dialect.SQLITE);
    migrator(FAMILY).migrate(live.db);
    Migration seed = v(2, "PRAGMA journal_mode = " + mode + "; DELETE FROM parent; SELECT nope");
    live.refuses(ErrorCode.MIGRATION_FAILED, () -> migrator(FAMILY, seed).migrate(live.db));
    assertThat(live.rows("PRAGMA journal_mode")).containsExactly("delete");
  }

  @Test
  void aTableThatIsOnlyNamedLikeAVirtualTablesOwnIsMade() throws Exception {
    Live live = open(Dialect.SQLITE);
    String script =
        """
        CREATE VIRTUAL TABLE words USING fts5(word); CREATE TABLE "words_parent" (n);
        CREATE VIRTUAL TABLE boxes USING rtree(id, x, y); CREATE TABLE 'boxes_data' (n);
        CREATE TABLE IF NOT EXISTS "boxes_node"(nodeno INTEGER PRIMARY KEY, data);
        """;
    migrator(v(1, script)).migrate(live.db);
    assertThat(live.tables()).contains("words_parent", "boxes_data");
  }

  @Test
  void aStepsWriteCountsOnlyItsOwnRowsThoughItCascades() throws Exception {
    Live live = open(Dialect.SQLITE);
    migrator(FAMILY, v(2, "-- querybundle:step purge"))
        .step("purge", db -> write("DELETE FROM parent WHERE id = 1").executeOne(db, NONE))
        .migrate(live.db);
    assertThat(live.rows("SELECT id FROM child")).containsExactly("20");
  }
}
