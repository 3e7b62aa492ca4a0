package dev.querybundle.internal.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.FloatNode;
import dev.querybundle.internal.jsontext.JsonInput;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Type;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonValuesTest {
  private static final ObjectMapper JACKSON = new ObjectMapper();

  private static Parameter value(Kind kind) {
    return Parameter.value("q", "p", Type.of(kind));
  }

  private static Object fromText(Parameter parameter, String json) {
    return ParameterValues.parse(parameter, JsonInput.read("q", json));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          STRING    | "a"                                    | a
          INTEGER   | -9223372036854775808                   | -9223372036854775808
          FLOAT     | 1                                      | 1.0
          FLOAT     | 18446744073709551616                   | 1.8446744073709552E19
          BOOLEAN   | true                                   | true
          DECIMAL   | 19.99                                  | 19.99
          DECIMAL   | 7                                      | 7
          DATE      | "2024-02-29"                           | 2024-02-29
          TIME      | "13:45:00.5"                           | 13:45:00.500
          TIMESTAMP | "2024-02-29T13:45:01"                  | 2024-02-29T13:45:01
          INSTANT   | "2024-02-29T13:45:00+05:45"            | 2024-02-29T08:00:00Z
          INSTANT   | "+1000000000-12-31T23:59:59.999999999Z" | +1000000000-12-31T23:59:59.999999999Z
          INSTANT   | "-1000000000-01-01T00:00:00Z"          | -1000000000-01-01T00:00:00Z
          INTEGER   | -0                                     | 0
          INTERVAL  | "P1DT30M"                              | PT24H30M
          UUID      | "0B0E7C52-3F0A-4C0E-9D55-6C1F3B1A2E77" | 0b0e7c52-3f0a-4c0e-9d55-6c1f3b1a2e77
          JSON      | {"a": [1, null, 2.5]}                  | {"a":[1,null,2.5]}
          JSON      | "text"                                 | "text"
          """)
  void nodesAndTextGiveTheSameJavaValue(Kind kind, String json, String expected)
      throws IOException {
    assertThat(JsonValues.parse(value(kind), JACKSON.readTree(json)))
        .isInstanceOf(kind.javaClass())
        .hasToString(expected)
        .isEqualTo(fromText(value(kind), json));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          STRING    | 1
          STRING    | "\\ud800"
          INTEGER   | 1.0
          INTEGER   | "1"
          INTEGER   | 9223372036854775808
          FLOAT     | 1e999
          FLOAT     | "1.5"
          BOOLEAN   | 1
          BLOB      | [256]
          BLOB      | [-1]
          BLOB      | [1.0]
          BLOB      | "AQI="
          DECIMAL   | "1.5"
          DECIMAL   | 1e999999999
          DATE      | "2023-02-29"
          TIME      | "24:00:01"
          TIMESTAMP | "2024-02-29T13:45:00Z"
          INSTANT   | "2024-02-29T13:45:00"
          INTERVAL  | "P1M"
          UUID      | "1-2-3-4-5"
          JSON      | null
          JSON      | {"a": ["\\udc00"]}
          """)
  void aValueOfAnotherShapeIsAMismatchWithNoCause(Kind kind, String json) throws IOException {
    JsonNode node = JACKSON.readTree(json);
    assertThatThrownBy(() -> JsonValues.parse(value(kind), node)).hasMessageStartingWith("[2020");
    assertThatThrownBy(() -> fromText(value(kind), json))
        .hasMessageStartingWith("[2020")
        .hasNoCause();
  }

  @Test
  void aDecimalInTextNeverPassesThroughADouble() {
    String digits = "12345678901234567890.123456789012345678900";
    assertThat(fromText(value(Kind.DECIMAL), digits)).isEqualTo(new BigDecimal(digits));
    assertThat(fromText(value(Kind.JSON), "[" + digits + "]")).isEqualTo("[" + digits + "]");
  }

  @Test
  void aFloatingNodeMeansTheDigitsThatItPrints() {
    assertThat(JsonValues.parse(value(Kind.DECIMAL), FloatNode.valueOf(0.1f))).hasToString("0.1");
    JsonNode withNan = JACKSON.createArrayNode().add(DoubleNode.valueOf(Double.NaN));
    assertThatThrownBy(() -> JsonValues.parse(value(Kind.JSON), withNan))
        .hasMessageStartingWith("[2020");
  }

  @Test
  void aBlobIsAnArrayOfBytes() {
    assertThat(fromText(value(Kind.BLOB), "[0, 255]")).isEqualTo(new byte[] {0, -1});
  }

  @Test
  void untypedItemsKeepTheirValues() {
    Parameter any = Parameter.list("q", "p", Type.ANY);
    assertThat(fromText(any, "[1, 0.1, \"a\", true, 0.10000000000000000001]"))
        .isEqualTo(List.of(1L, 0.1, "a", true, new BigDecimal("0.10000000000000000001")));
    assertThatThrownBy(() -> fromText(any, "[1, [2]]")).hasMessageEndingWith("at index 1");
  }

  @Test
  void theApplicationsTypeSeesEachItemAndItsRefusalQuotesNoValue() {
    Parameter numbers =
        Parameter.list("q", "p", Type.STRING).parsedBy(String.class, Integer::parseInt);
    assertThat(fromText(numbers, "[\"1\"]")).isEqualTo(List.of("1"));
    assertThatThrownBy(() -> fromText(numbers, "[\"1\", \"hunter2\"]"))
        .hasMessageEndingWith("the application's type accepts at index 1")
        .hasNoCause();
  }

  @Test
  void aNodeThatHoldsItselfIsPastTheLimit() {
    ArrayNode endless = JACKSON.createArrayNode();
    endless.add(endless);
    assertThatThrownBy(() -> JsonValues.parse(value(Kind.JSON), endless))
        .hasMessageStartingWith("[2050");
  }
}
