package dev.querybundle.processor.engine.sqlite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.DeclaredFunction;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.Relation.Attribute;
import dev.querybundle.processor.catalog.Routine;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.schema.SchemaScript;
import dev.querybundle.spi.Kind;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SqliteCheckerTest {
  private static final String SCHEMA =
      """
      CREATE TABLE shelf (id INTEGER PRIMARY KEY, label TEXT NOT NULL);
      CREATE TABLE jar (id INTEGER PRIMARY KEY, Shelf_Id INT REFERENCES SHELF, name TEXT NOT NULL);
      INSERT INTO shelf VALUES (1, 'top');
      INSERT INTO jar VALUES (1, 1, 'fig');
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          SELECT id, ^nmae FROM jar | no column "nmae" in jar; did you mean "name"?
          SELECT ^"nmae" FROM jar | no column "nmae" in jar; did you mean "name"?
          SELECT j.^nmae FROM jar j, shelf s | no column "nmae" in jar; did you mean "name"?
          SELECT jar.^name FROM jar j WHERE j.id = 1 | no column "jar.name"; did you mean "j.name"?
          SELECT name FROM jar UNION SELECT ^name FROM shelf | no column "name"
          SELECT 1 FROM jar WHERE name = ^"apricot" | single quotes
          INSERT INTO jar (id, ^nme) VALUES (1, 2) | no column "nme" in jar; did you mean "name"?
          UPDATE OR IGNORE jar SET ^nme = 1 | no column "nme" in jar; did you mean "name"?
          DELETE FROM ^jars | no table "jars"; did you mean "jar"?
          SELECT jar.id, ^id FROM jar, shelf | the column "id" is ambiguous
          SELECT ^lenght(name) FROM jar | no function "lenght"; did you mean "length"?
          SELECT ^substr(name) FROM jar | wrong number of arguments
          INSERT INTO jar VALUES (1, 1, '') ON ^CONFLICT (name) DO NOTHING | unique index
          """)
  void aRefusalHasAPlaceAndARemedy(String marked, String text) {
    try (Checker engine = open(SCHEMA)) {
      Finding finding = check(engine, marked.replace("^", "")).get(0);

      assertThat(finding.message().format(finding.arguments())).contains(text);
      assertThat(finding.offset()).isEqualTo(marked.indexOf('^'));
    }
  }

  @Test
  void earlierDdlIsSeenByLaterStatementsAndThenUndone() {
    try (Checker engine = open(SCHEMA)) {
      assertThat(check(engine, "DROP TABLE shelf", "CREATE TEMP TABLE t (a)", "SELECT a FROM t"))
          .isEmpty();
      assertThat(check(engine, "SELECT a FROM t")).hasSize(1);
      assertThat(check(engine, "SELECT label FROM shelf")).isEmpty();
    }
  }

  @Test
  void aQueryChangesNeitherFilesNorSettings(@TempDir Path folder) {
    try (Checker engine = open(SCHEMA)) {
      assertThat(
              check(
                  engine,
                  "ATTACH '" + folder.resolve("a.db") + "' AS other",
                  "VACUUM INTO '" + folder.resolve("b.db") + "'",
                  "PRAGMA query_only = ON",
                  "CREATE TABLE later (a)"))
          .isEmpty();
      assertThat(folder).isEmptyDirectory();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"VACUUM INTO '%s'", "backup to %s"})
  void aSchemaCannotReachAFile(String statement, @TempDir Path folder) {
    Problem problem = refusal("CREATE TABLE t (a);\n" + statement.formatted(folder.resolve("x")));

    assertThat(problem.place().line()).isEqualTo(2);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aSchemaErrorHasItsOwnLine() {
    assertThat(refusal("CREATE TABLE t (name);\nCREATE INDEX i\n  ON t (nmae);").render())
        .startsWith("schema.sql:3:9: [QB301]")
        .contains("did you mean \"name\"?");
  }

  @Test
  void theShellsSchemaOutputLoadsWithItsOwnTransactionsAndPragmas() {
    String dump =
        """
        PRAGMA journal_mode = WAL;
        PRAGMA hard_heap_limit = 1;
        BEGIN;
        CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT);
        CREATE TABLE sqlite_sequence(name,seq);
        CREATE TABLE IF NOT EXISTS 'f_data'(id INTEGER PRIMARY KEY, block BLOB);
        CREATE VIRTUAL TABLE f USING fts5(body)
        /* f(body) */;
        CREATE TABLE 'f_idx'(segid, term, pgno, PRIMARY KEY(segid, term)) WITHOUT ROWID;
        COMMIT;
        VACUUM;
        BEGIN;
        CREATE TABLE sqlite_stat1(tbl,idx,stat);
        """;
    try (Checker engine = open(dump)) {
      assertThat(engine.catalog().relations()).extracting(Relation::name).containsExactly("f", "t");
      assertThat(check(engine, "CREATE TABLE u (a)", "SELECT rank FROM f('x')")).isEmpty();
    }
  }

  @Test
  void declaredFunctionsAreKnownToTheSchema() {
    DeclaredFunction slug =
        new DeclaredFunction("slug", List.of(Kind.STRING), Kind.STRING, false, false);
    SchemaScript script =
        SchemaScript.of("s.sql", "CREATE TABLE t (a); CREATE INDEX i ON t (slug(a));");
    try (Checker engine =
        SqliteChecker.open(List.of(script), List.of(slug), new Report()).orElseThrow()) {
      assertThat(engine.catalog().routines("SLUG"))
          .extracting(Routine::builtIn)
          .containsOnly(false);
      assertThat(check(engine, "SELECT slug(1, 2)")).hasSize(1);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (a INTEGER PRIMARY KEY)                  | INTEGER   | true  | true  | true
          (a INTEGER PRIMARY KEY DESC)             | INTEGER   | false | false | false
          (a INTEGER, PRIMARY KEY (a DESC))        | INTEGER   | true  | true  | true
          (a INT PRIMARY KEY)                      | INTEGER   | false | false | false
          (a INTEGER PRIMARY KEY) WITHOUT ROWID    | INTEGER   | true  | false | false
          (a TEXT PRIMARY KEY) STRICT              | STRING    | true  | false | true
          (a ANY) STRICT                           |           | false | false | false
          (a decimal (10, 2) NOT NULL DEFAULT 0)   | DECIMAL   | true  | true  | false
          (a DATETIME NOT NULL DEFAULT NULL)       | TIMESTAMP | true  | false | false
          (a timestamptz)                          | INSTANT   | false | false | false
          (a NVARCHAR(40) AS (b), b)               | STRING    | false | true  | false
          (a DOUBLE PRECISION)                     | FLOAT     | false | false | false
          (a MONEY)                                |           | false | false | false
          (a)                                      |           | false | false | false
          """)
  void aColumnIsDescribedAsSqliteTreatsIt(
      String body, @Nullable Kind kind, boolean notNull, boolean hasDefault, boolean guaranteed) {
    try (Checker engine = open("CREATE TABLE t " + body)) {
      Attribute column = engine.catalog().relation(null, "T").orElseThrow().columns().get(0);

      assertThat(column.type() == null ? null : column.type().type().kind()).isEqualTo(kind);
      assertThat(List.of(column.notNull(), column.hasDefault(), column.guaranteed()))
          .containsExactly(notNull, hasDefault, guaranteed);
    }
  }

  @Test
  void foreignKeysAreSpeltAsTheirTablesAre() {
    try (Checker engine = open(SCHEMA)) {
      assertThat(engine.catalog().relation(null, "jar").orElseThrow().foreignKeys())
          .containsExactly(new Relation.ForeignKey(List.of("Shelf_Id"), "shelf", List.of("id")));
    }
  }

  @Test
  void aScriptsTemporaryObjectsAndSettingsEndWithIt() {
    String first = "CREATE TEMP TABLE work (a); PRAGMA legacy_alter_table = ON;";
    String second = "CREATE TEMP TABLE work (b); ALTER TABLE shelf RENAME TO rack;";
    try (Checker engine = open(SCHEMA + first, second)) {
      assertThat(engine.catalog().relations()).map(Relation::name).containsExactly("jar", "rack");
      assertThat(engine.catalog().relation(null, "jar").orElseThrow().foreignKeys())
          .containsExactly(new Relation.ForeignKey(List.of("Shelf_Id"), "rack", List.of("id")));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CREATE TABLE IF NOT EXISTS Shelf (id INTEGER PRIMARY KEY, label);"
            + " INSERT INTO shelf SELECT * FROM old; DROP TABLE 'old'",
        "CREATE TABLE fresh (id INTEGER PRIMARY KEY, label); ALTER TABLE fresh RENAME TO shelf;"
            + " INSERT INTO shelf SELECT * FROM old; DROP TABLE IF EXISTS main.old"
      })
  void aTableThatIsSetAsideForARebuildKeepsItsChildren(String rebuild) {
    String script = "ALTER TABLE main.shelf RENAME TO old; " + rebuild;
    try (Checker engine = open(SCHEMA, script)) {
      assertThat(check(engine, "INSERT INTO jar VALUES (2, 1, '')")).isEmpty();
    }
  }

  private static Checker open(String... scripts) {
    Report report = new Report();
    List<SchemaScript> files =
        Stream.of(scripts).map(s -> SchemaScript.of("schema.sql", s)).toList();
    Optional<Checker> engine = SqliteChecker.open(files, List.of(), report);
    assertThat(report.problems()).isEmpty();
    return engine.orElseThrow();
  }

  private static Problem refusal(String schema) {
    Report report = new Report();
    assertThat(
            SqliteChecker.open(List.of(SchemaScript.of("schema.sql", schema)), List.of(), report))
        .isEmpty();
    return report.problems().get(0);
  }

  private static List<Finding> check(Checker engine, String... statements) {
    Probe probe = new Probe("q", List.of(statements), List.of(), null);
    return engine.check(probe, accepted -> {}).findings();
  }
}
