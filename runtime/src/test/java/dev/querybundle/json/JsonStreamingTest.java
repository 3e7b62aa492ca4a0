package dev.querybundle.json;

import static dev.querybundle.json.Pantry.query;
import static dev.querybundle.json.Pantry.select;
import static dev.querybundle.json.Pantry.untyped;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jsontext.JsonScanner;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Type;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class JsonStreamingTest {
  private static final String COUNT =
      "WITH RECURSIVE n(i) AS (SELECT 100 UNION ALL SELECT i + 1 FROM n WHERE i < 5000) ";

  private static JsonTextApi nullAt(int row) {
    return Pantry.api(
            select(COUNT + "SELECT nullif(i, " + row + ") AS i FROM n")
                .columns(Column.of("i", Type.INTEGER)))
        .text();
  }

  private static OutputStream broken() throws IOException {
    OutputStream closed = OutputStream.nullOutputStream();
    closed.close();
    return closed;
  }

  @ParameterizedTest
  @EnumSource
  void aFailureLeavesNothingOrAnArrayThatIsNotClosed(Dialect dialect) throws Exception {
    try (Pantry pantry = new Pantry(dialect)) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      assertThatThrownBy(() -> nullAt(105).write(pantry.db(), "q", "{}", out))
          .hasMessageStartingWith("[3120");
      assertThat(out.size()).isZero();
      assertThatThrownBy(() -> nullAt(5000).write(pantry.db(), "q", "{}", out))
          .hasMessageStartingWith("[3120");
      assertThat(out.toString(UTF_8)).startsWith("[{\"i\":100},");
      assertThat(JsonScanner.isWellFormed(out.toString(UTF_8))).isFalse();
    }
  }

  @ParameterizedTest
  @EnumSource
  void aStreamThatBreaksAmongTheRowsUndoesTheWrite(Dialect dialect) throws Exception {
    try (Pantry pantry = new Pantry(dialect)) {
      Sql insert = Sql.text(COUNT + "INSERT INTO shelf SELECT i, 'new' FROM n RETURNING id");
      JsonTextApi api = Pantry.api(query(Effect.WRITE, insert).columns(untyped("id"))).text();
      assertThatThrownBy(() -> api.write(pantry.db(), "q", "{}", broken()))
          .hasMessageStartingWith("[3130")
          .hasCauseInstanceOf(IOException.class);
      assertThat(pantry.run(select("SELECT count(*) AS n FROM shelf").columns(untyped("n")), "{}"))
          .isEqualTo("[{'n':2}]");
    }
  }
}
