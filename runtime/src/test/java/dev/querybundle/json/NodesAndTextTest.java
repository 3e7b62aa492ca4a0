package dev.querybundle.json;

import static dev.querybundle.json.Pantry.select;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.querybundle.Dialect;
import dev.querybundle.QueryException;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Type;
import java.io.IOException;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The same parameters meet the same fate as Jackson's nodes and as text. */
class NodesAndTextTest {
  private static final ObjectMapper JACKSON =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNumberLength(5000).build())
                  .build())
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

  private static final String RUNS = "[{\"n\":1}]";
  private static final Parameter JSON = Parameter.value("q", "v", Type.JSON);

  private Pantry pantry;

  @BeforeEach
  void open() throws Exception {
    pantry = new Pantry(Dialect.SQLITE);
  }

  @AfterEach
  void close() throws Exception {
    pantry.close();
  }

  /** The rows or the error's code. The SQL holds the first parameter alone. */
  private String fate(String params, Parameter... parameters) throws IOException {
    JsonApi api =
        Pantry.api(
            select("SELECT 1 AS n WHERE ? IS NOT NULL", parameters[0])
                .parameters(parameters)
                .columns(Column.of("n", Type.INTEGER)));
    JsonNode node = JACKSON.readTree(params);
    String ofText = rowsOrCode(() -> api.text().run(pantry.db(), "q", params));
    assertThat(rowsOrCode(() -> api.run(pantry.db(), "q", node))).isEqualTo(ofText);
    return ofText;
  }

  private static String rowsOrCode(Supplier<JsonResult<?>> call) {
    try {
      return call.get().data().toString();
    } catch (QueryException e) {
      assertThat(e).hasMessageContaining("] q: ");
      return Integer.toString(e.code());
    }
  }

  private static String v(String value) {
    return "{\"v\": " + value + "}";
  }

  @Test
  void noTextIsAnEmptyObject() throws IOException {
    assertThat(fate("", JSON.orElse("1"))).isEqualTo(RUNS);
    assertThat(fate("", JSON)).isEqualTo("2010");
  }

  @Test
  void aFractionPicksItsBranchHoweverItIsSpelt() throws IOException {
    Parameter role = Parameter.value("q", "v", Type.STRING).optional();
    Parameter word =
        Parameter.value("q", "w", Type.STRING)
            .orElse("a")
            .when("v", "1.5", "a")
            .when("v", "100.0", "a");
    assertThat(fate(v("1.50"), word, role)).isEqualTo(RUNS);
    assertThat(fate(v("100.0"), word, role)).isEqualTo(RUNS);
    assertThat(fate(v("100"), word, role)).isEqualTo("2020");
  }

  @Test
  void theParametersObjectIsTheFirstOfTwoHundredLevels() throws IOException {
    assertThat(fate(v("[".repeat(199) + "1" + "]".repeat(199)), JSON)).isEqualTo(RUNS);
    assertThat(fate(v("[".repeat(200) + "]".repeat(200)), JSON)).isEqualTo("2050");
  }

  @Test
  void lengthsAndCountsHaveTheSameLimits() throws IOException {
    assertThat(fate(v("[" + "7".repeat(1000) + "]"), JSON)).isEqualTo(RUNS);
    assertThat(fate(v("[" + "7".repeat(1001) + "]"), JSON)).isEqualTo("2050");
    assertThat(fate(v("\"" + "a".repeat(1 << 24) + "\""), JSON)).isEqualTo("2050");
    assertThat(fate(v("[" + "0,".repeat(1_999_997) + "0]"), JSON)).isEqualTo(RUNS);
    assertThat(fate(v("[" + "0,".repeat(1_999_998) + "0]"), JSON)).isEqualTo("2050");
  }

  @Test
  void anExactNumberCountsAsWrittenOutInFull() throws IOException {
    assumeTrue(JACKSON.readTree("1e1000").isBigDecimal(), "an old Jackson reads it as infinity");
    assertThat(fate(v("[1e1000, 1e-1000]"), JSON)).isEqualTo(RUNS);
    assertThat(fate(v("{\"a\": [1e1001]}"), JSON)).isEqualTo("2020");
    assertThat(fate(v("[1e-999999999]"), JSON)).isEqualTo("2020");
    assertThat(fate(v("[" + "1e1000,".repeat(17_000) + "1]"), JSON)).isEqualTo("2050");
    assertThat(fate(v("1e-999999999"), Parameter.value("q", "v", Type.FLOAT))).isEqualTo(RUNS);
  }
}
