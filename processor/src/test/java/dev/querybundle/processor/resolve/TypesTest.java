package dev.querybundle.processor.resolve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TypesTest {
  private static final String JARS =
      """
      CREATE TABLE jar (id INTEGER PRIMARY KEY, name TEXT NOT NULL, lid TEXT, price DECIMAL(6, 2) NOT NULL DEFAULT 0);
      INSERT INTO jar VALUES (1, 'fig', NULL, 2.5);
      """;

  @TempDir Path folder;

  private Project onBoth(String bundle) {
    return new Project(folder).schema(JARS).on(Dialect.values()).bundle(bundle);
  }

  @Test
  void parametersFollowArgsOnlyWhenItListsThemAll() throws Exception {
    Build build =
        new Project(folder)
            .bundle(
                """
                {"all": {"query": "DELETE FROM t WHERE @a AND @b", "args": {"role": {}, "b": {"enumif": {"role": {"x": ["y"]}}}, "a": {}}},
                 "some": {"query": "DELETE FROM t WHERE @a AND x IN :[b] AND @c", "args": {"c": {"type": "BLOB", "nullable": true}}}}
                """)
            .build();

    assertThat(build.components("All.Params")).isEqualTo("B b, String a, String? role");
    assertThat(build.components("Some.Params")).isEqualTo("String a, List<Object> b, byte[]? c");
  }

  @Test
  void aNotNullDomainTakesNoNullButMayGiveOne() throws Exception {
    Build build =
        new Project(folder)
            .schema("CREATE DOMAIN sure AS text NOT NULL; CREATE TABLE jar (lid sure);")
            .on(Dialect.POSTGRESQL)
            .bundle("{\"q\": {\"query\": \"UPDATE jar SET lid = @lid RETURNING lid\"}}")
            .build();

    assertThat(build.components("Q.Params")).isEqualTo("String lid");
    assertThat(build.components("Q.Row")).isEqualTo("String? lid");
  }

  @Test
  void aParameterIsNullableOnlyWhereItIsMerelyStoredAndHasNoEntry() throws Exception {
    Build build =
        onBoth(
                """
                {"stored": {"query": "UPDATE jar SET lid = @lid RETURNING lid"},
                 "compared": {"query": "UPDATE jar SET lid = @lid WHERE lid <> @lid"},
                 "described": {"query": "UPDATE jar SET lid = @lid", "args": {"lid": {}}}}
                """)
            .build();

    assertThat(List.of(build.components("Stored.Params"), build.components("Stored.Row")))
        .containsOnly("String? lid");
    assertThat(List.of(build.components("Compared.Params"), build.components("Described.Params")))
        .containsOnly("String lid");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aDecimalIsRoundedWhereItIsStoredButNotWhereItIsCompared(Dialect dialect) throws Exception {
    Build build =
        onBoth(
                """
                {"set": {"query": "UPDATE jar SET price = @price RETURNING price", "scalar": true},
                 "above": {"query": "SELECT count(*) AS n FROM jar WHERE price > @floor", "scalar": true}}
                """)
            .code(
                "Schema.migrate(db); return p.Set.one(db, new BigDecimal(\"1.005\")) + \" \" + Above.one(db, new BigDecimal(\"1.009\"));")
            .build();

    assertThat(build.run(dialect)).isEqualTo("1.01 1");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aStarKeepsItsMeaningWhenTheLiveTableGrows(Dialect dialect) throws Exception {
    Build build =
        onBoth(
                """
                {"pair": {"query": "SELECT*,7 AS extra FROM jar", "returns": ["extra", "name"]},
                 "grow": {"query": "ALTER TABLE jar ADD COLUMN extra int DEFAULT 5"}}
                """)
            .code(
                "Schema.migrate(db); for (int i = 0; i < 7; i++) { Pair.one(db); } Grow.execute(db); return Pair.one(db);")
            .build();

    assertThat(build.run(dialect)).isEqualTo("Row[extra=7, name=fig]");
  }

  @Test
  void sqliteTextTakesPostgresTypesAndEitherSidesNull() throws Exception {
    Build build =
        new Project(folder)
            .schemaPath("{dialect}.sql")
            .file(
                "sqlite.sql",
                "CREATE TABLE Day (DayId TEXT NOT NULL, Mood TEXT, Body TEXT NOT NULL, At TIMESTAMP NOT NULL);")
            .file(
                "postgresql.sql",
                "CREATE TYPE mood AS ENUM ('calm'); CREATE TABLE day (day_id uuid, mood mood NOT NULL, body jsonb NOT NULL, at timestamptz NOT NULL);")
            .on(Dialect.values())
            .bundle(
                "{\"q\": {\"query\": \"SELECT * FROM day WHERE mood = @mood OR at IS NOT NULL\"}}")
            .build();

    assertThat(build.components("Q.Row"))
        .isEqualTo("UUID? dayId, Mood? mood, String body, Instant at");
    assertThat(build.components("Q.Params")).isEqualTo("Mood mood");
  }

  @Test
  void aSharedRowMatchesByNameAndIsNullableIfAnyQueryIs() throws Exception {
    Build build =
        onBoth(
                """
                {"a": {"query": "SELECT id, lid FROM jar WHERE lid IS NOT NULL", "row": "Jar"},
                 "b": {"query": "SELECT lid, id FROM jar", "row": "Jar"}}
                """)
            .code("Schema.migrate(db); return B.one(db);")
            .build();

    assertThat(build.components("Jar")).isEqualTo("long id, String? lid");
    assertThat(build.run(Dialect.SQLITE)).isEqualTo("Jar[id=1, lid=null]");
  }

  @Test
  void anArraysItemTooLargeForItsColumnJustCompares() throws Exception {
    Build build =
        new Project(folder)
            .schema("CREATE TABLE t (id int NOT NULL, ns int[]); INSERT INTO t VALUES (1, '{7}');")
            .on(Dialect.POSTGRESQL)
            .bundle(
                """
                {"q": {"query": "SELECT id FROM t WHERE id = ANY(@ids) AND (@ns IS NULL OR ns && @ns)", "scalar": true,
                       "args": {"ns": {"nullable": true}}}}
                """)
            .code(
                """
                Schema.migrate(db);
                List<Long> ids = new ArrayList<>();
                for (int run = 0; run < 7; run++) {
                  ids.addAll(Q.list(db, List.of(1L, 5_000_000_000L), Arrays.asList(7L, null)));
                  ids.addAll(Q.list(db, List.of(1L), null));
                  ids.addAll(Q.list(db, List.of(), List.of()));
                }
                return ids.size();
                """)
            .build();

    assertThat(build.run(Dialect.POSTGRESQL)).isEqualTo("14");
  }

  @Test
  void anUncheckedQueryIsAsIfThereWereNoSchema() throws Exception {
    Build build =
        onBoth(
                "{\"q\": {\"query\": \"SELECT x FROM unseen WHERE y = @y\", \"returns\": [\"x\"], \"checked\": false}}")
            .build();

    assertThat(build.components("Q.Row") + "; " + build.components("Q.Params"))
        .isEqualTo("Object? x; String y");
  }

  @Test
  void aDataStepsQueryIsCheckedAgainstTheSchemaAsItWas() throws Exception {
    Build build =
        new Project(folder)
            .schema(
                "CREATE TABLE t (old TEXT NOT NULL, new TEXT);\n-- querybundle:step move\nALTER TABLE t DROP COLUMN old;")
            .bundle(
                "{\"then\": {\"query\": \"SELECT * FROM t\", \"step\": \"move\"}, \"now\": {\"query\": \"SELECT * FROM t\"}}")
            .build();

    assertThat(build.components("Then.Row")).isEqualTo("String old, String? new_");
    assertThat(build.components("Now.Row")).isEqualTo("String? new_");
    assertThat(build.bundle().names()).containsExactly("now");
  }

  @Test
  void aColumnThatAnEarlierStatementMakesBoundsWhatIsStoredInIt() throws Exception {
    Project project =
        new Project(folder)
            .schema("CREATE TABLE t (id int);")
            .bundle(
                """
        {"q": {"query": "CREATE TABLE made (n smallint, p DECIMAL(5,1)); INSERT INTO made VALUES (@n, @p)"}}
        """);

    assertThat(project.build().bundle().query("q").parameters().get(1).type().scale()).isEqualTo(1);
    assertThat(
            project
                .on(Dialect.POSTGRESQL)
                .build()
                .bundle()
                .query("q")
                .parameters()
                .get(0)
                .storedBits())
        .isEqualTo(Short.SIZE);
  }

  @Test
  void aDeclaredTimeMustBeOfTheKindThatItIsComparedWith() {
    Build build =
        new Project(folder)
            .schema("CREATE TABLE t (day date, seen timestamp);")
            .on(Dialect.POSTGRESQL)
            .bundle(
                """
        {"wrong": {"query": "DELETE FROM t WHERE day = @at", "args": {"at": {"type": "timestamp"}}},
         "cast": {"query": "DELETE FROM t WHERE day = CAST(@at AS date)", "args": {"at": {"type": "timestamp"}}},
         "both": {"query": "DELETE FROM t WHERE day < @at AND seen < @at", "args": {"at": {"type": "timestamp"}}}}
        """)
            .build();

    assertThat(build.errors())
        .singleElement()
        .asString()
        .contains("[QB211] wrong:", "makes it date");
  }
}
