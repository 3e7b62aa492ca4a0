package dev.querybundle.processor.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Queries in SQL files, sqlc's among them. */
class SqlFilesTest {
  private static final String SCHEMA =
      """
      CREATE TABLE shed (id BIGINT PRIMARY KEY, label TEXT NOT NULL);
      CREATE TABLE tool (id BIGINT PRIMARY KEY, shed_id BIGINT NOT NULL, label TEXT NOT NULL, note TEXT);
      INSERT INTO shed VALUES (1, 'north');
      INSERT INTO tool VALUES (10, 1, 'axe', NULL), (11, 1, 'saw', 'sharp');
      """;
  private static final String FILE =
      """
      -- Tools, and where they are.
      -- $args: {
      --   "short": {"range": [1, 5]}
      -- }

      -- name: relabel(id, label)
      -- Gives a tool another label.
      -- args: {"label": {"use": "short"}}
      -- returns: nothing of use
      UPDATE tool SET label = :label WHERE id = :id;

      -- name: text
      -- scalar: true
      SELECT ':id $1 ?
      -- name: not_a_query
      ' || label AS text FROM tool WHERE id = 10 ?[AND note = :note];
      """;

  @TempDir Path root;

  private Project project(String sql) {
    return new Project(root).schema(SCHEMA).file("q.sql", sql).paths("q.sql");
  }

  @ParameterizedTest
  @EnumSource
  void keysAndNamesAreReadAndTextStaysText(Dialect dialect) throws Exception {
    Build build =
        project(FILE)
            .on(dialect)
            .code(
                """
        Relabel.executeOne(db, 10, "adze");
        return Text.one(db, Text.Params.builder().build());
        """
                    .replace("Relabel.", "Schema.migrate(db); Relabel."))
            .build();
    assertThat(build.run(dialect)).isEqualTo(":id $1 ?\n-- name: not_a_query\nadze");
    assertThat(build.bundle().query("relabel").description())
        .isEqualTo("Gives a tool another label.\nreturns: nothing of use");
    assertThat(build.source("Relabel")).contains("range(\"1\", \"5\")");
  }

  @Test
  void aFileAsPeopleSaveItGivesTheSameClasses() throws Exception {
    String clean = project(FILE).build().source("Relabel");
    for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE)) {
      byte[] saved =
          ("\uFEFF" + FILE.replace("\n", " \t\r\n").replace("-- name: relabel", "\t--name:relabel"))
              .getBytes(charset);
      assertThat(project("").file("q.sql", saved).build().source("Relabel")).isEqualTo(clean);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "SELECT 1 FROM tool t WHERE t.label = $2 AND $1 < shed_id | long shedId, String label",
        "SELECT 1 FROM tool WHERE id BETWEEN $1 AND $2 LIMIT $3 OFFSET $4 | long id, long id2, long limit, long offset",
        "SELECT 1 FROM tool WHERE lower(label) NOT LIKE lower($1) AND id IN ($2, $3) | String label, long id, long id2",
        "INSERT INTO tool (shed_id, id, label, note) VALUES ($1, abs(1), CAST($2 AS TEXT), $3) | long shedId, String label, String? note",
        "INSERT INTO shed (label, id) SELECT $1, id FROM tool WHERE note = $2 | String label, String note",
        "UPDATE tool SET label = $1 WHERE label = $2 AND id = sqlc.arg('label_2') | String label, String label3, long label2",
        "SELECT 1 FROM tool WHERE id IN (sqlc.slice('ids')/*SLICE:ids*/) AND note = sqlc.narg(note) | List<Long> ids, String? note",
        "UPDATE tool SET (label, note) = ($2, $1) WHERE (id, shed_id) > ($3, $4) | String? note, String label, long id, long shedId",
        "UPDATE tool SET id = shed_id - $1, shed_id = $2 | long shedId2, long shedId",
        "SELECT 1 FROM tool WHERE id<:id AND label=@label | long id, String label"
      })
  void parametersAreNamedForTheColumnsThatTheyMeet(String sql, String components) throws Exception {
    for (Dialect dialect : Dialect.values()) {
      assertThat(project("-- name: Q :exec\n" + sql).on(dialect).build().components("Q.Params"))
          .isEqualTo(components);
    }
  }

  @Test
  void sqlitesQuestionMarksAreNumberedAsItNumbersThem() throws Exception {
    Build build =
        project(
                "-- name: Q :many\nSELECT id FROM tool WHERE label = ?2 AND id > ?1 AND shed_id = ? AND note <> ?2 LIMIT ?, ?")
            .build();
    assertThat(build.components("Q.Params"))
        .isEqualTo("String label, long id, long shedId, long offset, long limit");
  }

  @Test
  void castsSlicesAndOperatorsStayWhatTheyAre() throws Exception {
    Build build =
        project(
                """
        -- name: q
        SELECT (ARRAY[:a::int8, :b::int8])[lo:hi]::text AS x, (ARRAY[7, 8])[:lo]::text AS y, (ARRAY[7, 8])[lo : hi]::text AS z, '{"k": 1}'::jsonb ? 'k' AS has
        FROM (SELECT 1 AS lo, 2 AS hi) bounds
        """)
            .on(Dialect.POSTGRESQL)
            .code("return Q.one(db, new Q.Params(3, 4));")
            .build();
    assertThat(build.run(Dialect.POSTGRESQL)).isEqualTo("Row[x={3,4}, y={7}, z={7,8}, has=true]");
  }

  @ParameterizedTest
  @EnumSource
  void anEmbeddedTableIsAChildWithItsOwnColumns(Dialect dialect) throws Exception {
    Build build =
        project(
                """
        /* name: Pairs :one */
        SELECT sqlc.embed(s), sqlc.embed(a), sqlc.embed(b), b.id
        FROM shed s JOIN tool a ON a.shed_id = s.id JOIN tool AS b ON b.id > a.id;
        """)
            .on(dialect)
            .code(
                """
        Schema.migrate(db);
        return Pairs.one(db) + dev.querybundle.json.JsonTextApi.of(Queries.BUNDLE).run(db, "Pairs", "{}").data();
        """)
            .build();
    assertThat(build.run(dialect))
        .startsWith(
            "Row[id=11, shed=Shed[id=1, label=north], a=A[id=10, shedId=1, label=axe, note=null], b=B[id=11, shedId=1, label=saw, note=sharp]]")
        .contains("{\"id\":11,\"shed\":{\"id\":1,\"label\":\"north\"},\"a\":{\"id\":10,");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "-- name: a~SELECT id FROM tool WHERE id = sqlc.arg(id) AND lable = $1 | 2:49 | lable",
        "SELECT 1;~-- name: a~SELECT 1 | 1:1 | belongs to no query",
        "-- name: a~-- scaler: true~SELECT 1 | 2:4 | scalar",
        "-- name: a~-- scalar true~SELECT 1 | 2:4 | colon",
        "-- name: a~-- expect: one~SELECT 1 | 2:12 | double quotes",
        "-- name: a~-- args: {~--   \"id\": 1,,~-- }~SELECT 1 | 3:14 | not valid JSON",
        "-- name: a~SELECT 1;~-- scalar: true~-- name: b~SELECT 1 | 3:4 | between a query's name and its SQL",
        "-- name: a~-- $edition: 1~SELECT 1 | 2:4 | before the file's first query",
        "-- edition: 1~-- name: a~SELECT 1 | 1:4 | $edition",
        "-- name: a~SELECT 1;~-- nmae: wipe~DELETE FROM tool | 3:1 | if a query starts here",
        "-- name: a~SELECT 1;~-- name wipe~DELETE FROM tool | 3:1 | if a query starts here",
        "-- name: a~SELECT 1;~/** @name wipe */~DELETE FROM tool | 3:1 | if a query starts here",
        "-- name: a~SELECT 1;~-- wipe :exec~DELETE FROM tool | 3:1 | if a query starts here",
        "-- name: a~-- expect: 'one'~DELETE FROM tool | 2:12 | double quotes",
        "-- name: a :exec~DROP TABLE tool;~CREATE TABLE tool (n) | 3:1 | second statement",
        "-- name: a :exec~SELECT 1;~DELETE FROM tool | 3:1 | second statement",
        "-- name: a :mnay~SELECT 1 | 1:12 | :many",
        "-- name: a b~SELECT 1 | 1:1 | a query starts like",
        "-- name: a(id)~SELECT 1 FROM tool WHERE id = :id AND note = :note | 1:12 | add note",
        "-- name: a(di)~SELECT 1 FROM tool WHERE id = :id | 1:12 | did you mean",
        "-- name: a~-- name: b~SELECT 1 | 1:10 | empty",
        "-- name: a~SELECT 1;~-- name: a~SELECT 2 | 3:10 | twice"
      })
  void anErrorStandsAtItsLineAndColumn(String lines, String place, String words) {
    assertThat(project(lines.replace('~', '\n')).build().errors())
        .singleElement()
        .asString()
        .contains("q.sql:" + place + ":", words);
  }

  @Test
  void aFolderGivesTheSqlFilesThatNameQueriesAndThatNoKeyNames() throws Exception {
    Project project =
        new Project(root)
            .schema(SCHEMA)
            .paths("db")
            .file("db/a/one.sql", "-- name: of the file\nSELECT 1 AS n")
            .file("db/seed.sql", "DELETE FROM tool")
            .file("db/q.json", "{\"one\": {\"file\": \"a/one.sql\"}}");
    assertThat(project.build().bundle().names()).containsExactly("one");

    project.file("db/more.sql", "-- name: two\nSELECT 2 AS n");
    assertThat(project.build().errors()).singleElement().asString().contains("$edition");
    project.file("db/more.sql", "-- $edition: 1\n-- name: two\nSELECT 2 AS n");
    assertThat(project.build().bundle().names()).containsExactlyInAnyOrder("one", "two");
  }

  @Test
  void definitionsAmongSqlcsQueriesAreNotRun() throws Exception {
    Build build =
        project(
                "CREATE TABLE tool (n);\n-- name: Q :many\nSELECT id FROM shed;\nCREATE TABLE shed (n);")
            .code("Schema.migrate(db); return Q.list(db);")
            .build();
    assertThat(build.run(Dialect.SQLITE)).isEqualTo("[Row[id=1]]");
  }
}
