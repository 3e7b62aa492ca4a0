package dev.querybundle.processor.write;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.json.OpenApi;
import dev.querybundle.processor.Trial;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SecretsAndCountsTest {
  @TempDir Path folder;

  private Trial trial(Dialect dialect) {
    return new Trial(folder, dialect, "CREATE TABLE t (id bigint NOT NULL PRIMARY KEY, word text)");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aSecretIsNotShown(Dialect dialect) throws Exception {
    Trial trial =
        trial(dialect)
            .query(
                "put",
                "INSERT INTO t VALUES (@id, @word)",
                "'args': {'word': {'secret': true, 'range': [1, 8], 'default': 'sesame'}}");
    assertThat(
            trial.run(
                """
        try {
          return new Put.Params(1, "open sesame");
        } catch (QueryException e) {
          return new Put.Params(10, "sesame") + " " + e + e.metadata();
        }
        """))
        .startsWith("Params[id=10, word=<secret>]")
        .contains("got=<secret>")
        .doesNotContain("sesame");
    assertThat(OpenApi.of(trial.build().bundle()).toJson().replaceAll("\\s", ""))
        .contains("\"writeOnly\":true,\"format\":\"password\"")
        .doesNotContain("sesame");
  }

  @Test
  void anIdentifierCannotBeSecret() throws Exception {
    assertThat(
            trial(Dialect.SQLITE)
                .query(
                    "get",
                    "SELECT id FROM t ORDER BY #[by]",
                    "'args': {'by': {'secret': true, 'enum': ['id']}}")
                .build()
                .errors())
        .singleElement()
        .asString()
        .contains("part of the SQL");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aBatchGivesEachCountOrIsUndone(Dialect dialect) throws Exception {
    assertThat(
            trial(dialect)
                .query("put", "INSERT INTO t (id) VALUES (@id) ON CONFLICT DO NOTHING")
                .query("add", "INSERT INTO t (id) VALUES (@id)")
                .query("touch", "UPDATE t SET word = 'x' WHERE id <= @id")
                .run(
                    """
        var put = Put.batchCounts(db, List.of(new Put.Params(1), new Put.Params(1), new Put.Params(2)));
        try {
          Add.batchCounts(db, List.of(new Add.Params(3), new Add.Params(1)));
        } catch (ViolationException e) {
          return put + " " + Touch.batchCounts(db, List.of(new Touch.Params(9), new Touch.Params(0)));
        }
        return "no violation";
        """))
        .isEqualTo("[1, 0, 1] [2, 0]");
  }
}
