package dev.querybundle.json;

import static dev.querybundle.json.Pantry.query;
import static dev.querybundle.json.Pantry.select;
import static dev.querybundle.json.Pantry.untyped;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jsontext.JsonScanner;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Type;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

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

  private static JsonTextApi inserting(int rows) {
    Sql insert =
        Sql.text(
            COUNT + "INSERT INTO shelf SELECT i, 'new' FROM n LIMIT " + rows + " RETURNING id");
    return Pantry.api(query(Effect.WRITE, insert).columns(untyped("id"))).text();
  }

  private static String shelves(Pantry pantry) {
    return pantry.run(select("SELECT count(*) AS n FROM shelf").columns(untyped("n")), "{}");
  }

  static Stream<Arguments> everyDb() {
    return Stream.of(Dialect.values())
        .flatMap(dialect -> Stream.of(Via.values()).map(via -> Arguments.of(dialect, via)));
  }

  @ParameterizedTest
  @MethodSource("everyDb")
  void aFailureLeavesNothingOrAnArrayThatIsNotClosed(Dialect dialect, Via via) throws Exception {
    try (Pantry pantry = new Pantry(dialect, via)) {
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
  @MethodSource("everyDb")
  void aStreamThatBreaksUndoesTheWriteOrSaysThatItStands(Dialect dialect, Via via)
      throws Exception {
    try (Pantry pantry = new Pantry(dialect, via)) {
      assertThatThrownBy(() -> inserting(5000).write(pantry.db(), "q", "{}", broken()))
          .hasMessageStartingWith("[3130 OUTPUT_FAILED] q: the rows could not")
          .hasCauseInstanceOf(IOException.class);
      assertThat(shelves(pantry)).isEqualTo("[{'n':2}]");
      assertThatThrownBy(() -> inserting(1).write(pantry.db(), "q", "{}", broken()))
          .hasMessageStartingWith("[3130 OUTPUT_FAILED] q: the query succeeded, but")
          .hasCauseInstanceOf(IOException.class);
      assertThat(shelves(pantry)).isEqualTo("[{'n':3}]");
    }
  }

  @ParameterizedTest
  @MethodSource("everyDb")
  void aListenerHearsTheCodeOfAClientThatHangsUpAmongTheRows(Dialect dialect, Via via)
      throws Exception {
    try (Pantry pantry = new Pantry(dialect, via)) {
      List<ErrorCode> heard = new ArrayList<>();
      Db db = pantry.db().withListener(event -> heard.add(event.errorCode()));
      assertThatThrownBy(() -> nullAt(0).write(db, "q", "{}", broken()))
          .hasMessageStartingWith("[3130");
      assertThat(heard).containsExactly(ErrorCode.OUTPUT_FAILED);
    }
  }
}
