package dev.querybundle.internal.jsontext;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** Holds the runtime's own reader and writer to Jackson's. */
class JsonTextTest {
  private static final ObjectMapper JACKSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  @Provide
  Arbitrary<String> nearlyJson() {
    return Arbitraries.of(
            "{",
            "}",
            "[",
            "]",
            "[",
            "]",
            ",",
            ":",
            "\"a\"",
            "\"a\":",
            "{\"b\":",
            "\"",
            "\\",
            "\"\\u00e9\\n\\/\"",
            "\"\\u12\"",
            "\"\\x\"",
            "\"\t\"",
            "0",
            "1",
            "-",
            ".5",
            "e+2",
            "E",
            "true",
            "nul",
            "null",
            " ",
            "\n",
            "\f")
        .list()
        .ofMinSize(1)
        .ofMaxSize(6)
        .map(pieces -> String.join("", pieces));
  }

  @Provide
  Arbitrary<String> anyText() {
    return Arbitraries.of("\"", "\\", "\0", "\n", "\u001f", "a", "é", "蜂", "🍯", "\uD800", "\uDC00")
        .list()
        .map(pieces -> String.join("", pieces));
  }

  @Provide
  Arbitrary<byte[]> nearlyUtf8() {
    return Arbitraries.of(
            0, 0x22, 0x41, 0x5C, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC2, 0xE0, 0xE1, 0xED,
            0xF0, 0xF4, 0xF5, 0xFF)
        .map(Integer::byteValue)
        .array(byte[].class)
        .ofMaxSize(8);
  }

  @Property(seed = "1", tries = 20_000)
  void textIsWellFormedJustWhenJacksonSaysSo(@ForAll("nearlyJson") String text) throws IOException {
    boolean valid;
    try {
      valid = !JACKSON.readTree(text).isMissingNode();
    } catch (JsonProcessingException e) {
      valid = false;
    }
    assertThat(JsonScanner.isWellFormed(text)).isEqualTo(valid);
    if (valid) {
      JsonOutput replayed = new JsonOutput();
      JsonScanner.replay(text, replayed);
      assertThat(JsonInput.read("q", replayed.text())).isEqualTo(JsonInput.read("q", text));
    }
  }

  @Property(seed = "1")
  void anyStringSurvivesButForHalfSurrogatePairs(@ForAll("anyText") String text)
      throws IOException {
    String json = PlainTree.textOf(Map.of(text, List.of(text)));
    String mended = text.replaceAll("\\p{Cs}", "\uFFFD");
    assertThat(JACKSON.readTree(json).get(mended).get(0).textValue()).isEqualTo(mended);
    assertThat(JsonInput.read("q", json)).isEqualTo(Map.of(mended, List.of(mended)));
  }

  @Property(seed = "1", tries = 20_000)
  void anyBytesGiveValidUtf8AndTheStringThatTheJdkReads(@ForAll("nearlyUtf8") byte[] bytes)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    JsonOutput output = new JsonOutput(out);
    output.string(bytes);
    output.flush();
    String json = UTF_8.newDecoder().decode(ByteBuffer.wrap(out.toByteArray())).toString();
    assertThat(JACKSON.readTree(json).textValue()).isEqualTo(new String(bytes, UTF_8));
  }

  @Property(seed = "1", tries = 5000)
  void numbersAreWrittenAsTheJdkWritesThem(
      @ForAll long whole, @ForAll int digits, @ForAll @IntRange(max = 5) int scale) {
    double fraction = BigDecimal.valueOf(digits, scale).doubleValue();
    JsonOutput output = new JsonOutput();
    output.number(whole);
    output.number(fraction);
    String[] written = output.text().split(",", -1);
    assertThat(written[0]).isEqualTo(Long.toString(whole));
    assertThat(Double.parseDouble(written[1])).isEqualTo(fraction);
    assertThat(written[1])
        .contains(".")
        .hasSizeLessThanOrEqualTo(Double.toString(fraction).length());
  }

  @Example
  void valuesLargerThanTheBufferArriveWhole() throws IOException {
    List<String> values = IntStream.range(0, 200).mapToObj(i -> "é\"x".repeat(i * i / 4)).toList();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    JsonOutput output = new JsonOutput(out);
    PlainTree.write(values, output);
    output.flush();
    assertThat(out.toByteArray()).isEqualTo(JACKSON.writeValueAsBytes(values));
  }

  @Example
  void numbersAreReadExactly() {
    assertThat(JsonInput.read("q", "[9223372036854775807, 9223372036854775808, 1.10, 1e2]"))
        .isEqualTo(
            List.of(
                Long.MAX_VALUE,
                new BigInteger("9223372036854775808"),
                new BigDecimal("1.10"),
                new BigDecimal("1e2")));
  }

  @Example
  void noTextIsAnEmptyObjectAndAByteOrderMarkIsSkipped() {
    assertThat(JsonInput.read("q", " ")).isEqualTo(Map.of());
    assertThat(JsonInput.read("q", new ByteArrayInputStream("\uFEFF{}".getBytes(UTF_8))))
        .isEqualTo(Map.of());
  }

  @Example
  void malformedTextIsRefusedWithItsPlaceAndWithoutItsContent() {
    assertThatThrownBy(() -> JsonInput.read("q", "{\"a\": hunter2}"))
        .hasMessage(
            "[2040 MALFORMED_JSON] q: the JSON parameters are not well formed, at character 7");
    assertThatThrownBy(() -> JsonInput.read("q", "{} {}")).hasMessageContaining("after their end");
    assertThatThrownBy(() -> JsonInput.read("q", "{\"a\": null, \"\\u0061\": 2}"))
        .hasMessageContaining("repeat a key");
    assertThatThrownBy(
            () -> JsonInput.read("q", new ByteArrayInputStream(new byte[] {'"', -1, '"'})))
        .hasMessageContaining("not UTF-8");
  }

  @Example
  void inputPastALimitIsRefused() {
    assertThat(JsonInput.read("q", "[".repeat(200) + "1" + "]".repeat(200)))
        .isInstanceOf(List.class);
    for (String text :
        List.of(
            "[".repeat(1_000_000),
            "[".repeat(201) + "]".repeat(201),
            "[" + "0,".repeat(2_000_000) + "0]",
            "9".repeat(1001),
            "1e99999999999",
            " ".repeat(JsonLimits.MAX_LENGTH + 1))) {
      assertThatThrownBy(() -> JsonInput.read("q", text)).hasMessageStartingWith("[2050");
    }
  }

  @Example
  void anEndlessStreamIsReadOnlyToTheLimit() {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return ' ';
          }

          @Override
          public int read(byte[] bytes, int from, int length) {
            Arrays.fill(bytes, from, from + length, (byte) ' ');
            return length;
          }
        };
    assertThatThrownBy(() -> JsonInput.read("q", endless)).hasMessageContaining("16777216 bytes");
  }
}
