package dev.querybundle.processor.resolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.querybundle.Dialect;
import dev.querybundle.QueryException;
import dev.querybundle.json.OpenApi;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Children that a query builds as JSON. Bundles have backticks for quotes. */
class JsonChildrenTest {
  private static final String SCHEMA =
      """
      CREATE TABLE shed (id INTEGER PRIMARY KEY, label TEXT NOT NULL);
      CREATE TABLE tool (id INTEGER PRIMARY KEY, shed_id INTEGER NOT NULL REFERENCES shed (id),
        label TEXT NOT NULL, note TEXT, weight REAL, meta JSON);
      INSERT INTO shed VALUES (1, 'north'), (2, 'south');
      INSERT INTO tool VALUES (10, 1, 'axe', NULL, 1, NULL), (11, 1, 'saw', 'sharp', 2, NULL);
      """;
  private static final String JSON = "dev.querybundle.json.JsonTextApi.of(Queries.BUNDLE)";

  @TempDir Path folder;

  private Project project(Dialect dialect, String schema, String members) {
    String bundle = "{" + members.replace('`', '"').replace('\n', ' ') + "}";
    return new Project(folder)
        .schema(schema)
        .on(dialect)
        .bundle(
            switch (dialect) {
              case SQLITE ->
                  bundle
                      .replace("AGG(", "json_group_array(")
                      .replace("OBJ(", "json_object(")
                      .replace("EXACT(", "quote(")
                      .replace("DOC(", "json(");
              case POSTGRESQL ->
                  bundle
                      .replace("AGG(", "json_agg(")
                      .replace("OBJ(", "jsonb_build_object(")
                      .replace("EXACT(", "(")
                      .replace("DOC(", "(");
            });
  }

  @ParameterizedTest
  @EnumSource
  void shapesComeFromTheExpressions(Dialect dialect) throws Exception {
    Build build =
        project(
                dialect,
                SCHEMA,
                """
        `$ids`: true,
        `a`: {`query`: `SELECT s.label, (SELECT AGG(OBJ('id', t.id, 'note', t.note, 'shed', OBJ('label', s.label)) ORDER BY t.id)
          FROM tool t WHERE t.shed_id = s.id) AS tools FROM shed s ORDER BY s.id`, `nest`: {`tools`: `json`}},
        `filtered`: {`query`: `SELECT coalesce(AGG(t.note ORDER BY t.id) FILTER (WHERE t.note IS NOT NULL), '[]') AS notes,
          AGG(t.label ORDER BY t.id) AS labels FROM shed s LEFT JOIN tool t ON t.shed_id = s.id GROUP BY s.id ORDER BY s.id`,
          `nest`: {`notes`: `json`, `labels`: `json`}},
        `deep`: {`query`: `WITH g AS (SELECT shed_id, AGG(OBJ('label', label) ORDER BY id) AS tools FROM tool GROUP BY shed_id ORDER BY 1 LIMIT 9)
          SELECT AGG(OBJ('id', s.id, 'tools', g.tools) ORDER BY s.id) AS sheds FROM shed s LEFT JOIN g ON g.shed_id = s.id`,
          `scalar`: true, `nest`: {`sheds`: {`json`: true, `row`: `Shed`, `nest`: {`tools`: {`json`: true, `row`: `p.Named`}}}}},
        `lone`: {`query`: `SELECT CASE WHEN t.id IS NOT NULL THEN OBJ('label', t.label) END AS tool
          FROM shed s LEFT JOIN tool t ON t.shed_id = s.id AND t.id = 10 ORDER BY s.id`, `nest`: {`tool`: `json`}},
        `joined`: {`query`: `SELECT s.id, t.id AS tool_id, OBJ('label', t.label) AS about FROM shed s LEFT JOIN tool t ON t.shed_id = s.id AND t.id = 10 ORDER BY s.id`,
          `key`: `id`, `nest`: {`tools`: {`key`: `tool_id`, `list`: [`tool_id`], `nest`: {`about`: `json`}}}}
        """)
            .java("Named", "public record Named(String label) {}")
            .code(
                "Schema.migrate(db); return String.join(\"\\n\", \"\" + A.list(db), \"\" + Filtered.list(db), \"\" + Deep.one(db), \"\" + Lone.list(db), \"\" + Joined.list(db), "
                    + JSON
                    + ".run(db, \"deep\", \"{}\").data());")
            .build();

    assertThat(build.components("A.Tools")).isEqualTo("ToolId id, String? note, Shed shed");
    assertThat(build.components("A.Shed")).isEqualTo("String label");
    assertThat(build.components("Lone.Row")).isEqualTo("Tool? tool");
    assertThat(build.components("Lone.Tool")).isEqualTo("String label");
    assertThat(build.source("Filtered"))
        .contains("List<String> notes", "List<@Nullable String> labels");
    assertThat(build.run(dialect).lines())
        .containsExactly(
            "[Row[label=north, tools=[Tools[id=ToolId[value=10], note=null, shed=Shed[label=north]], Tools[id=ToolId[value=11], note=sharp, shed=Shed[label=north]]]], Row[label=south, tools=[]]]",
            "[Row[notes=[sharp], labels=[axe, saw]], Row[notes=[], labels=[null]]]",
            "[Shed[id=ShedId[value=1], tools=[Named[label=axe], Named[label=saw]]], Shed[id=ShedId[value=2], tools=[]]]",
            "[Row[tool=Tool[label=axe]], Row[tool=null]]",
            "[Row[id=ShedId[value=1], tools=[Tools[toolId=ToolId[value=10], about=About[label=axe]]]], Row[id=ShedId[value=2], tools=[]]]",
            "[{'sheds':[{'id':1,'tools':[{'label':'axe'},{'label':'saw'}]},{'id':2,'tools':[]}]}]"
                .replace('\'', '"'));
    assertThat(
            new ObjectMapper()
                .readTree(OpenApi.of(build.bundle()).toJson())
                .findValue("notes")
                .toString())
        .isEqualTo("{\"type\":\"array\",\"items\":{\"type\":\"string\"}}");
  }

  @ParameterizedTest
  @EnumSource
  void awkwardValuesAreThoseOfAFlatRow(Dialect dialect) throws Exception {
    String schema =
        "CREATE TABLE v (n BIGINT PRIMARY KEY, s TEXT, f DOUBLE PRECISION, d NUMERIC(12, 2), w NUMERIC, b BOOLEAN, day DATE, t TIME, ts TIMESTAMP, at TIMESTAMPTZ, u UUID, j JSON, x "
            + (dialect == Dialect.SQLITE ? "BLOB" : "BYTEA")
            + ");";
    Build build =
        project(
                dialect,
                schema,
                """
        `$edition`: 2,
        `add`: {`query`: `INSERT INTO v VALUES (@n, @s, @f, @d, @w, @b, @day, @t, @ts, @at, @u, @j, @x)`},
        `flat`: {`query`: `SELECT * FROM v ORDER BY n`, `row`: `V`},
        `built`: {`query`: `SELECT AGG(OBJ('n', n, 's', s, 'f', EXACT(f), 'd', d, 'w', EXACT(w), 'b', b, 'day', day, 't', t, 'ts', ts, 'at', at, 'u', u, 'j', DOC(j), 'x', EXACT(x)) ORDER BY n) AS vs FROM v`,
          `scalar`: true, `nest`: {`vs`: {`json`: true, `row`: `V`}}}
        """)
            .code(
                """
            Schema.migrate(db);
            Add.execute(db, new Add.Params(Long.MIN_VALUE, null, null, null, null, null, null, null, null, null, null, null, null));
            Random random = new Random(1);
            for (int i = 0; i < 200; i++) {
              double f = Double.longBitsToDouble(random.nextLong() & ~(1L << 52));
              LocalDateTime time = LocalDateTime.of(1 + random.nextInt(9998), 2, 28, 23, 59, i %% 60, i * 1000);
              byte[] bytes = new byte[i %% 9];
              random.nextBytes(bytes);
              Add.execute(db, new Add.Params(Long.MAX_VALUE - i, i %% 2 == 0 ? "NULL" : "[\\"\\\\\\n\\u00e9\\ud83d\\ude00", i == 0 ? 0.1 + 0.2 : f,
                  BigDecimal.valueOf(random.nextInt() * 10L, 2), i == 0 ? new BigDecimal("0.30000000000000004") : BigDecimal.valueOf(random.nextLong()), i %% 2 == 0,
                  time.toLocalDate(), time.toLocalTime(), time, time.toInstant(ZoneOffset.UTC), new UUID(i, -i), i %% 2 == 0 ? "[[1]]" : "\\"a\\"", bytes));
            }
            var json = %s;
            return Flat.list(db).equals(Built.one(db)) + " " + json.run(db, "built", "{}").data().equals("[{\\"vs\\":" + json.run(db, "flat", "{}").data() + "}]");
            """
                    .formatted(JSON))
            .build();

    assertThat(build.run(dialect)).isEqualTo("true true");
  }

  @Test
  void wholeRowsKeepPostgresTypesInAnySession() throws Exception {
    Build build =
        project(
                Dialect.POSTGRESQL,
                """
        CREATE TYPE mood AS ENUM ('on hold', 'done');
        CREATE TABLE v (n int PRIMARY KEY, mood mood NOT NULL, day date, at timestamptz, t time, f float8, r real, span interval, moods mood[], x bytea, d numeric);
        INSERT INTO v VALUES (1, 'on hold', '0044-03-15 BC', '1800-01-01 00:00Z', '24:00', 'NaN', 0.1, '1 mon -2 days 3.5 s', '{done,NULL}', '\\x005cff27', 1.000000000000000000000000010),
          (2, 'done', 'infinity', '-infinity', NULL, '-Infinity', NULL, NULL, NULL, 'NULL', NULL),
          (3, 'done', '12345-01-01', '0001-01-01 00:00Z BC', NULL, 1e-300, NULL, NULL, '{}', '', NULL);
        """,
                """
        `$edition`: 2,
        `session`: {`query`: `SELECT set_config('TimeZone', 'Asia/Kolkata', true) AS a, set_config('bytea_output', 'escape', true) AS b`},
        `flat`: {`query`: `SELECT * FROM v ORDER BY n`, `row`: `V`},
        `whole`: {`query`: `SELECT l.vs FROM (SELECT 1) one LEFT JOIN LATERAL (SELECT coalesce(jsonb_agg(v ORDER BY n), '[]'::jsonb) AS vs FROM v) l ON true`,
          `scalar`: true, `nest`: {`vs`: {`json`: true, `row`: `V`}}},
        `each`: {`query`: `SELECT row_to_json(v) AS one FROM v ORDER BY n`, `scalar`: true, `nest`: {`one`: {`json`: true, `row`: `V`}}},
        `computed`: {`query`: `SELECT to_json(x) AS totals FROM (SELECT count(*) AS many, sum(n) AS total, (max(n) + 1)::int AS after, now()::date AS today, array_agg(mood) AS moods FROM v) x`, `nest`: {`totals`: `json`}}
        """)
            .code(
                "Schema.migrate(db); var flat = Flat.list(db); return db.transaction(tx -> { Session.one(tx); return flat.equals(Whole.one(tx)) + \" \" + flat.equals(Each.list(tx)) + \" \" + Computed.one(tx).totals().after(); });")
            .build();

    assertThat(build.components("Computed.Totals"))
        .isEqualTo("long many, Long? total, Integer? after, LocalDate today, List<Mood> moods");
    assertThat(build.run(Dialect.POSTGRESQL)).isEqualTo("true true 4");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      SQLITE     | AGG(OBJ('w', weight)) AS c                         | "c.w" is a number that SQLite may print
      SQLITE     | AGG(x'00') AS c                                    | is a blob
      SQLITE     | AGG(meta) AS c                                     | write json(x)
      SQLITE     | OBJ(label, id) AS c                                | has a key that is computed
      SQLITE     | OBJ('a', id, 'a', label) AS c                      | the column "a"
      SQLITE     | meta AS c                                          | is not JSON that the query builds
      SQLITE     | AGG(id) AS other                                   | "nest"
      SQLITE     | iif(id > 1, OBJ('a', id), OBJ('b', id)) AS c       | several shapes
      POSTGRESQL | coalesce(meta, json_build_object('a', id)) AS c    | several shapes
      POSTGRESQL | AGG(now() - interval '1 day') AS c                 | cast it
      POSTGRESQL | tool AS c                                          | is not JSON that the query builds
      """)
  void whatCannotBeReadExactlyFailsTheBuild(Dialect dialect, String column, String message) {
    assertThat(
            project(
                    dialect,
                    SCHEMA,
                    "`q`: {`query`: `SELECT " + column + " FROM tool`, `nest`: {`c`: `json`}}")
                .build()
                .errors())
        .singleElement()
        .asString()
        .contains(message);
  }

  @Test
  void aStoredValueOfAnotherTypeIsNamedByItsPath() throws Exception {
    Build build =
        project(
                Dialect.SQLITE,
                SCHEMA + "CREATE TABLE odd (n INTEGER); INSERT INTO odd VALUES ('secret');",
                "`q`: {`query`: `SELECT AGG(OBJ('n', n)) AS c FROM odd`, `nest`: {`c`: `json`}}")
            .code("Schema.migrate(db); return Q.one(db);")
            .build();

    assertThatThrownBy(() -> build.run(Dialect.SQLITE))
        .isInstanceOfSatisfying(QueryException.class, e -> assertThat(e.code()).isEqualTo(3120))
        .hasMessageContaining("$[*].n")
        .hasMessageNotContaining("secret");
  }
}
