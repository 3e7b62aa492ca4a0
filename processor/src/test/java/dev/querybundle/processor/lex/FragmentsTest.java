package dev.querybundle.processor.lex;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.QueryException;
import dev.querybundle.TestDatabases;
import dev.querybundle.json.JsonApi;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FragmentsTest {
  private static final String SCHEMA =
      "CREATE TABLE t (id int NOT NULL DEFAULT 9, a int NOT NULL DEFAULT 0, b int DEFAULT 0); INSERT INTO t VALUES (1, 1, 1);";
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  /** Each case gives the table's rows after a call with neither value, a = 5, b = 7, and both. */
  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          UPDATE t SET ?[a = @a], ?[b = @b] WHERE id = 1 => 2010 151 117 157
          UPDATE t SET ?[a = @a,] ?[b = @b,] => 2010 151 117 157
          UPDATE t SET id = 2 ?[, a = @a] ?[, b = @b] => 211 251 217 257
          UPDATE t SET ?[a = @a] ?[b = @b], id = CASE WHEN id IS DISTINCT FROM 0 THEN 3 END => 311 351 317 357
          UPDATE t SET a = a ?[+ @a] ?[WHERE b = @b] => 111 161 111 111
          UPDATE t SET id = 2 ?[, a = @a ?[, b = @b]] => 211 251 2010 257
          UPDATE t SET id = 2 ?[WHERE true ?[AND a < @a] ?[AND b > @b]] => 211 211 111 111
          DELETE FROM t; INSERT INTO t (a, id, b) VALUES (@a, (1 + 1), @b) => 200 250 207 257
          DELETE FROM t; INSERT INTO t (a, b) VALUES (@a, @b) => 900 950 907 957
          """)
  void aStatementHoldsOnlyWhatIsGiven(String sql, String expected) throws Exception {
    Build build =
        new Project(folder)
            .schema(SCHEMA)
            .on(Dialect.values())
            .bundle(
                """
                {"q": {"query": "%s", "args": {"a": {"optional": true}, "b": {"optional": true}}},
                 "reset": {"query": "DELETE FROM t; INSERT INTO t VALUES (1, 1, 1)"},
                 "show": {"query": "SELECT id * 100 + a * 10 + b AS digits FROM t"}}
                """
                    .formatted(sql))
            .build();
    JsonApi api = JsonApi.of(build.bundle());

    for (String url : List.of("jdbc:sqlite::memory:", TestDatabases.postgres().newDatabase())) {
      try (Db db = Db.open(url)) {
        build.type("Schema").getMethod("migrate", Db.class).invoke(null, db);
        List<String> outcomes = new ArrayList<>();
        for (String params : List.of("{}", "{\"a\": 5}", "{\"b\": 7}", "{\"a\": 5, \"b\": 7}")) {
          outcomes.add(outcome(api, db, JSON.readTree(params)));
        }
        assertThat(String.join(" ", outcomes)).as("%s", db.dialect()).isEqualTo(expected);
      }
    }
  }

  @Test
  void aDefaultKeepsItsFragment() throws Exception {
    Build build =
        new Project(folder)
            .schema(SCHEMA)
            .on(Dialect.values())
            .bundle(
                """
        {"q": {"query": "SELECT id FROM t?[WHERE a = @a ?[AND b = @b]]ORDER BY id", "scalar": true,
          "args": {"a": {"optional": true, "default": 2}, "b": {"optional": true}}}}
        """)
            .code(
                """
        Schema.migrate(db);
        return List.of(Q.list(db, new Q.Params(null, null)), Q.list(db, new Q.Params(1L, null)), Q.list(db, new Q.Params(1L, 2L)));
        """)
            .build();

    for (Dialect dialect : Dialect.values()) {
      assertThat(build.run(dialect)).isEqualTo("[[], [1], []]");
    }
  }

  private static String outcome(JsonApi api, Db db, JsonNode params) {
    api.run(db, "reset", JSON.createObjectNode());
    try {
      api.run(db, "q", params);
    } catch (QueryException e) {
      return String.valueOf(e.code());
    }
    return api.run(db, "show", JSON.createObjectNode()).data().at("/0/digits").asText();
  }
}
