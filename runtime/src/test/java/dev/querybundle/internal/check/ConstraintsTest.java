package dev.querybundle.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.querybundle.QueryException;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ConstraintsTest {
  private static Parameter value(Type type) {
    return Parameter.value("q", "p", type);
  }

  private static Parameter list(Type item) {
    return Parameter.list("q", "p", item);
  }

  private static void accepts(Parameter parameter, Object... values) {
    for (Object value : values) {
      assertThatCode(() -> parameter.check(value)).as("%s", value).doesNotThrowAnyException();
    }
  }

  private static void refuses(Parameter parameter, Object... values) {
    for (Object value : values) {
      QueryException error = failure(parameter, value);
      assertThat(error).as("%s", value).isNotNull();
      assertThat(error.code()).isEqualTo(2020);
      assertThat(error.metadata())
          .containsOnlyKeys("parameter_name", "expected", "got")
          .containsEntry("parameter_name", "p");
    }
  }

  private static QueryException failure(Parameter parameter, Object value) {
    return catchThrowableOfType(QueryException.class, () -> parameter.check(value));
  }

  @Test
  void nullPassesOnlyWhereItMeansSqlNullOrLeftOut() {
    refuses(value(Type.STRING), (Object) null);
    refuses(value(Type.STRING).orElse("a"), (Object) null);
    refuses(list(Type.STRING), (Object) null);
    accepts(value(Type.STRING).range("1", "2").nullable(), (Object) null);
    accepts(list(Type.STRING).optional(), (Object) null);
  }

  @Test
  void integerRangesAreExactWhereDoublesAreNot() {
    Parameter bounded = value(Type.INTEGER).range("-0.5", "9007199254740992");
    accepts(bounded, 0L, 9007199254740992L);
    refuses(bounded, -1L, 9007199254740993L);
    accepts(value(Type.INTEGER).range("-1e999999999", "1e30"), Long.MIN_VALUE, Long.MAX_VALUE);
  }

  @Test
  void eitherEndOfARangeMayBeOpen() {
    accepts(value(Type.INTEGER).range(null, "5"), Long.MIN_VALUE, 5L);
    refuses(value(Type.INTEGER).range(null, "5"), 6L);
    accepts(value(Type.FLOAT).range("5", null), 5.0, Double.MAX_VALUE);
    refuses(value(Type.FLOAT).range("5", null), 4.9);
  }

  @Test
  void aFloatsBoundsAreRoundedToDoubles() {
    Parameter bounded = value(Type.FLOAT).range("0", "0.1");
    accepts(bounded, 0.1, 0.0, -0.0);
    refuses(bounded, Math.nextUp(0.1), -Double.MIN_VALUE);
  }

  @Test
  void aDecimalsBoundsAreNotRounded() {
    Parameter bounded = value(Type.DECIMAL).range("0", "0.1");
    accepts(bounded, new BigDecimal("0.100"));
    refuses(bounded, new BigDecimal("0.10000000000000000000001"));
  }

  @Test
  void numbersThatNoDatabaseHoldsAreRefused() {
    refuses(value(Type.FLOAT), Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
    refuses(list(Type.FLOAT), List.of(1.0, Double.NaN));
    refuses(value(Type.arrayOf(Type.FLOAT)), List.of(Double.NaN));
    refuses(value(Type.decimal(2)), new BigDecimal("1e999999999"), new BigDecimal("1e-999999999"));
    accepts(value(Type.DECIMAL), new BigDecimal("1e131071"), new BigDecimal("1e-16383"));
  }

  @Test
  void aStringsRangeCountsCodePointsAndABlobsBytes() {
    accepts(value(Type.STRING).range("2", "2"), "🍯🍯", "ab");
    refuses(value(Type.STRING).range("2", "2"), "🍯", "abc");
    refuses(Parameter.identifier("q", "p").range("1", "3"), "abcd");
    accepts(value(Type.BLOB).range("1", "2"), new byte[1], new byte[2]);
    refuses(value(Type.BLOB).range("1", "2"), new byte[0], new byte[3]);
  }

  @Test
  void aListsRangeIsItsSizeAndNeverItsItemsValues() {
    accepts(list(Type.INTEGER).range("1", "2"), List.of(99L, -99L));
    refuses(list(Type.INTEGER).range("1", "2"), List.of(1L, 1L, 1L));
    accepts(list(Type.STRING).range("1", "1"), List.of("longer than one"));
  }

  @Test
  void anEmptyListPassesOnlyIfItsRangeStartsAtZero() {
    accepts(list(Type.INTEGER).range("0", null), List.of());
    accepts(value(Type.arrayOf(Type.INTEGER)), List.of());
    refuses(list(Type.INTEGER), List.of());
    refuses(list(Type.INTEGER).range(null, "5"), List.of());
    refuses(Parameter.identifiers("q", "p").range("0", "5"), List.of());
  }

  @Test
  void nullItemsPassOnlyInAnArrayThatAllowsThem() {
    List<String> withNull = Arrays.asList("a", null);
    refuses(list(Type.STRING).nullable(), withNull);
    refuses(list(Type.ANY), withNull);
    refuses(value(Type.arrayOf(Type.STRING)), withNull);
    accepts(value(Type.arrayOfNullable(Type.STRING)).oneOf("a"), withNull);
  }

  @Test
  void untypedItemsAreScalars() {
    accepts(list(Type.ANY), List.of("a", 1L, 2, 1.5, true, BigDecimal.TEN));
    refuses(list(Type.ANY), List.of(List.of()), List.of(new Object()), List.of(Double.NaN));
  }

  @Test
  void itemsOfAnotherClassAreRefused() {
    refuses(list(Type.INTEGER), List.of("1"), 1L);
  }

  @Test
  void aPatternIsFoundAnywhereUnlessAnchored() {
    accepts(value(Type.STRING).matching("b+"), "abbc");
    refuses(value(Type.STRING).matching("^b+$"), "abb", "bb\n");
    refuses(list(Type.STRING).matching("^a"), List.of("ab", "ba"));
    refuses(list(Type.ANY).matching("1"), List.of(1L));
    accepts(value(Type.DATE).matching("^2024-"), LocalDate.of(2024, 2, 29));
  }

  @Test
  void aPatternThatWouldBacktrackForEverEnds() {
    refuses(value(Type.STRING).matching("^(a|aa)+$"), "a".repeat(50_000) + "!");
  }

  @Test
  void enumsCompareNumbersByValueAndBlobsByContent() {
    accepts(value(Type.DECIMAL).oneOf(new BigDecimal("1.50")), new BigDecimal("1.5"));
    accepts(value(Type.FLOAT).oneOf(0L, 0.1), -0.0, 0.1);
    accepts(list(Type.ANY).oneOf(100L, "a"), List.of(100.0, 100, "a"));
    refuses(list(Type.ANY).oneOf(1L), List.of("1"), List.of(true));
    refuses(value(Type.INTEGER).oneOf(9007199254740992L), 9007199254740993L);
    accepts(value(Type.BLOB).oneOf((Object) new byte[] {1}), (Object) new byte[] {1});
    refuses(value(Type.STRING).oneOf("a"), "A");
  }

  @Test
  void aTypesLabelsHoldForValuesListsAndArrays() {
    Type mood = Type.labelled("calm", "very busy");
    accepts(value(mood), "very busy");
    refuses(value(mood), "sad");
    refuses(list(mood), List.of("calm", "sad"));
    refuses(value(Type.arrayOf(mood)), List.of("sad"));
  }

  @Test
  void anIdentifierIsLettersDigitsAndUnderscoresOfAnyScript() {
    Parameter identifier = Parameter.identifier("q", "p");
    accepts(identifier, "a_1", "1a", "größe", "日本語", "𠮷", "किताब");
    refuses(identifier, "", "a b", "a;", "a.b", "a\"", "a$", "a\0", "a\n", "🍯", "\uD800");
    refuses(identifier.oneOf("a b"), "a b");
    refuses(Parameter.identifiers("q", "p"), List.of("a", "b--"));
  }

  @Test
  void identifiersThatWouldMakeEndlessSqlArePastALimit() {
    Parameter fields = Parameter.identifiers("q", "p");
    accepts(fields, Collections.nCopies(2000, "a".repeat(50)));
    assertThat(failure(fields.oneOf("a"), Collections.nCopies(2001, "a")))
        .hasMessage("[2050 LIMIT_EXCEEDED] q: parameter p has more than 2000 identifiers");
    assertThat(failure(fields, Collections.nCopies(2000, "a".repeat(51))).code()).isEqualTo(2050);
    assertThat(failure(Parameter.identifier("q", "p"), "a".repeat(100_001)).code()).isEqualTo(2050);
  }

  @Test
  void aStringThatIsTooLongIsNotSearchedForThePattern() {
    assertThat(failure(value(Type.STRING).range("1", "3").matching("b"), "aaaa"))
        .hasMessageEndingWith("a string of 1 to 3 characters");
  }

  @Test
  void aJsonParameterIsWellFormedTextOfAnyDepth() {
    accepts(value(Type.JSON), "null", " {\"a\": [1]} ", "[".repeat(50_000) + "]".repeat(50_000));
    refuses(value(Type.JSON), "", "{a: 1}", "1 2", "[1,]");
  }

  @Test
  void theMessageNamesQueryAndParameterAndOnlyGotHoldsTheValue() {
    QueryException error = failure(list(Type.STRING).oneOf("a", "b"), List.of("a", "hunter2"));
    assertThat(error)
        .hasMessage(
            "[2020 PARAMETER_TYPE_MISMATCH] q: parameter p must have one of [\"a\", \"b\"] at index 1");
    assertThat(error.metadata()).containsEntry("got", "hunter2");
  }

  @Test
  void gotAndLongEnumsAreCutShort() {
    Object[] many = IntStream.range(0, 2000).mapToObj(i -> "v" + i).toArray();
    QueryException error = failure(value(Type.STRING).oneOf(many), "🍯".repeat(10_000));
    assertThat(error.metadata().get("got")).isEqualTo("🍯".repeat(48) + "...");
    assertThat(error.metadata().get("expected")).endsWith("\"v19\", and 1980 more]");
  }

  @Test
  void refiningAParameterThatWasCheckedLeavesItAsItWas() {
    Parameter plain = value(Type.INTEGER);
    accepts(plain, 9L);
    refuses(plain.range("0", "1"), 9L);
    accepts(plain, 9L);
  }
}
