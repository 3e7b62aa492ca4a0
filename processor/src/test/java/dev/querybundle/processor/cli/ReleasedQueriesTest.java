package dev.querybundle.processor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReleasedQueriesTest {
  private static final String DB = "src/main/resources/db/";
  private static final Pattern FINDING = Pattern.compile("\\[(QB51[2-9])] (\\w+):");

  @TempDir Path folder;

  private String output = "";

  /** Each finding's query and code, where today's project has no queries left to break. */
  private List<String> vet(Dialect dialect, String schema, String migration, String queries)
      throws IOException {
    new Workspace(folder.resolve("old"), dialect)
        .project(schema)
        .write(DB + "queries.json", queries);
    Workspace.Outcome outcome =
        new Workspace(folder.resolve("new"), dialect)
            .project(schema)
            .write(DB + "migrations/V2__next.sql", migration)
            .write(DB + "queries.json", "{\"one\": {\"query\": \"SELECT 1 AS one\"}}")
            .run("vet", "--against", "../old");
    output = outcome.err();
    assertThat(output).doesNotContainPattern("\\[QB[0-4]");
    List<String> findings =
        FINDING.matcher(output).results().map(each -> each.group(2) + " " + each.group(1)).toList();
    outcome.expect(findings.isEmpty() ? 0 : 1);
    return findings;
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void onlyTheQueriesThatAChangeBreaksAreReported(Dialect dialect) throws IOException {
    String schema =
        """
        CREATE TABLE t (id integer PRIMARY KEY, gone text, unused text, n integer NOT NULL,
          name varchar(10) NOT NULL, note text);
        CREATE TABLE tags (id integer PRIMARY KEY, t integer NOT NULL, label text NOT NULL, x text);
        CREATE TABLE logs (line text);
        """;
    String migration =
        """
        DROP TABLE t;
        CREATE TABLE t (first text, id integer PRIMARY KEY, n text NOT NULL, name text, note text NOT NULL);
        DROP TABLE tags;
        CREATE TABLE tags (first text, id integer PRIMARY KEY, t integer NOT NULL, label text, x text,
          kept integer NOT NULL DEFAULT 0);
        DROP TABLE logs;
        CREATE TABLE logs (level integer NOT NULL, line text);
        """;
    String queries =
        """
        {"$edition": 2,
         "dropped": {"query": "SELECT gone FROM t"},
         "star": {"query": "SELECT * FROM t"},
         "star_of_grown_table": {"query": "SELECT * FROM logs"},
         "sorted": {"query": "SELECT id FROM t ORDER BY #[by]", "args": {"by": {"enum": ["id", "gone"]}}},
         "column_type": {"query": "SELECT n FROM t"},
         "parameter_type": {"query": "SELECT id FROM t WHERE n = @n"},
         "nullable": {"query": "SELECT name FROM t"},
         "never_null": {"query": "SELECT name FROM t WHERE name IS NOT NULL"},
         "declared": {"query": "SELECT name FROM t", "returns": {"name": "string?"}},
         "now_not_null": {"query": "SELECT note FROM t"},
         "required": {"query": "INSERT INTO logs (line) VALUES (@line)"},
         "defaulted": {"query": "INSERT INTO tags (id, t, label, x) VALUES (@id, @t, @label, NULL)"},
         "stores_null": {"query": "UPDATE t SET note = @note WHERE id = @id"},
         "clears": {"query": "UPDATE t SET note = NULL WHERE id = @id"},
         "fills": {"query": "UPDATE t SET note = 'x' WHERE id = @id"},
         "child": {"query": "SELECT t.id, tags.id AS tag_id, tags.label FROM t LEFT JOIN tags ON tags.t = t.id",
           "key": "id", "nest": {"tags": {"key": "tag_id", "list": ["tag_id", "label"]}}}}
        """;

    assertThat(vet(dialect, schema, migration, queries))
        .as(output)
        .containsExactly(
            "dropped QB512",
            "star QB512",
            "sorted QB512",
            "column_type QB513",
            "parameter_type QB513",
            "nullable QB514",
            "required QB515",
            "stores_null QB515",
            "clears QB515",
            "child QB514");
    assertThat(output).contains("(with by = gone)", "leaves out logs.level");
  }

  @Test
  void aChangeOfScaleAloneIsNamed() throws IOException {
    assertThat(
            vet(
                Dialect.POSTGRESQL,
                "CREATE TABLE t (price numeric(8, 2));",
                "ALTER TABLE t ALTER price TYPE numeric(12, 4);",
                "{\"prices\": {\"query\": \"SELECT price FROM t\"}}"))
        .containsExactly("prices QB513");
    assertThat(output).contains("as numeric of scale 2, which is now numeric of scale 4");
  }

  @Test
  void aStarThatWasSentAsItIsMustStillGiveItsColumns() throws IOException {
    String queries =
        """
        {"either": {"query": "SELECT * FROM #[from]", "args": {"from": {"enum": ["a", "b"]}},
                    "returns": ["x", "y"]},
         "first": {"query": "SELECT * FROM #[from]", "args": {"from": {"enum": ["a", "b"]}},
                   "returns": ["x"]}}
        """;
    assertThat(
            vet(
                Dialect.SQLITE,
                "CREATE TABLE a (x text, y text); CREATE TABLE b (y text, x text, z text);",
                "ALTER TABLE b DROP COLUMN y;",
                queries))
        .containsExactly("either QB517");
  }

  @Test
  void postgresTypesAreJudgedByWhatTheReleaseSendsAndReads() throws IOException {
    String schema =
        """
        CREATE TYPE mood AS ENUM ('sad', 'glad');
        CREATE TYPE size AS ENUM ('s', 'm');
        CREATE TABLE t (id int PRIMARY KEY, mood mood, size size, n int, small smallint, big bigint,
          state text, at timestamp);
        """;
    String migration =
        """
        ALTER TYPE mood ADD VALUE 'calm';
        ALTER TYPE size RENAME VALUE 's' TO 'small';
        -- querybundle:allow lock
        ALTER TABLE t ALTER n TYPE bigint, ALTER small TYPE int, ALTER big TYPE int,
          ALTER state TYPE mood USING state::mood, ALTER at TYPE timestamptz;
        """;
    String queries =
        """
        {"$edition": 2,
         "reads_label": {"query": "SELECT mood FROM t"},
         "sends_label": {"query": "INSERT INTO t (id, mood) VALUES (@id, @mood) RETURNING mood"},
         "sends_lost_label": {"query": "UPDATE t SET size = @size"},
         "outgrows_int": {"query": "SELECT n FROM t"},
         "still_fits": {"query": "SELECT small, big FROM t WHERE n = @n AND big = @big AND id IN :[ids]"},
         "narrowed": {"query": "UPDATE t SET big = @big"},
         "text_beside_enum": {"query": "SELECT id FROM t WHERE state = @state"},
         "enum_as_text": {"query": "SELECT state FROM t"},
         "zoned": {"query": "SELECT at FROM t"},
         "in_json": {"query": "SELECT json_agg(json_build_object('id', id, 'mood', mood)) AS rows FROM t",
           "nest": {"rows": "json"}}}
        """;

    assertThat(vet(Dialect.POSTGRESQL, schema, migration, queries))
        .as(output)
        .containsExactly(
            "reads_label QB516",
            "sends_lost_label QB512",
            "outgrows_int QB513",
            "narrowed QB513",
            "text_beside_enum QB513",
            "zoned QB513",
            "in_json QB516");
  }

  @Test
  void aReleaseWithAConstantForUnknownLabelsReadsANewOne() throws IOException {
    assertThat(
            vet(
                Dialect.POSTGRESQL,
                "CREATE TYPE mood AS ENUM ('sad'); CREATE TABLE t (mood mood, moods mood[]);",
                "ALTER TYPE mood ADD VALUE 'calm';",
                "{\"$edition\": 2, \"$unknown\": true, \"all\": {\"query\": \"SELECT * FROM t\"}}"))
        .isEmpty();
  }
}
