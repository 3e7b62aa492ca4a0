package dev.querybundle.processor.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.DeclaredFunction;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the tables of rules beside this class. A line is {@code SQL => answer}; a heading such as
 * {@code # sqlite: the rule} names the dialects and the rule for the lines below it.
 */
class RulesTest {
  private static final Pattern HEADING =
      Pattern.compile("# (both|sqlite|postgresql|postgresql 18)(: .+)");
  private static final Map<Dialect, Analyzer> ANALYZERS = new EnumMap<>(Dialect.class);

  @AfterAll
  static void close() {
    ANALYZERS.values().forEach(Analyzer::close);
    ANALYZERS.clear();
  }

  @TestFactory
  Stream<DynamicTest> aColumnIsNullableUnlessProvenPresent() {
    return rules(
        "nullability",
        (probe, analysis) -> each(analysis.columns(), c -> c.nullable() ? "?" : "!"));
  }

  @TestFactory
  Stream<DynamicTest> columnsAreTyped() {
    return rules("types", (probe, analysis) -> each(analysis.columns(), c -> describe(c.type())));
  }

  @TestFactory
  Stream<DynamicTest> parametersAreTypedByTheirUses() {
    return rules(
        "parameters", (probe, analysis) -> each(analysis.parameters(), p -> describe(p.type())));
  }

  @TestFactory
  Stream<DynamicTest> valuesAreTracedToAndFromColumns() {
    return rules(
        "tracing",
        (probe, analysis) ->
            each(analysis.columns(), c -> c.origins() + (c.guaranteed() ? "!" : ""))
                + each(
                    analysis.parameters(),
                    p ->
                        (p.onlyStored() ? " only" : " in")
                            + p.storedIn()
                            + " with"
                            + p.comparedWith()));
  }

  @TestFactory
  Stream<DynamicTest> aColumnTellsHowItIsWritten() {
    return rules(
        "sources",
        Probe.Detail.SHAPE,
        (probe, analysis) -> each(analysis.columns(), c -> describe(c.source())));
  }

  @TestFactory
  Stream<DynamicTest> rowsAreCountedOnlyWhereThatIsProven() {
    return rules("rows", Probe.Detail.SHAPE, (probe, analysis) -> analysis.rows().toString());
  }

  @TestFactory
  Stream<DynamicTest> aParameterTakesNullWhereTheSqlProvidesForIt() {
    return rules(
        "nulls",
        Probe.Detail.FULL,
        (probe, analysis) -> each(analysis.parameters(), p -> p.takesNull() ? "?" : "!"));
  }

  @TestFactory
  Stream<DynamicTest> readingIsProvenAndNeverAssumed() {
    return rules("effects", (probe, analysis) -> each(analysis.effects(), Object::toString));
  }

  @TestFactory
  Stream<DynamicTest> starsAreExpandedWhereTheyCouldShift() {
    return rules(
        "stars",
        (probe, analysis) ->
            Analyzers.spelt(probe.statements().get(0), analysis).replaceAll("[\"`]", "")
                + (analysis.positionsHold() ? "" : " (shifts)"));
  }

  @TestFactory
  Stream<DynamicTest> mistakesThatAnEngineLetsThroughAreFound() {
    return rules("findings", (probe, analysis) -> "fine");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"# sqlit: x", "# postgres: x", "# postgresql 19: x", "# both x", "#both: x", ""})
  void aRuleUnderAMistypedHeadingOrNoneFails(String heading) {
    assertThatThrownBy(
            () -> parse(heading + "\nSELECT 1 => !", Probe.Detail.BASIC, (probe, analysis) -> "!"))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("heading");
  }

  private static Stream<DynamicTest> rules(
      String table, BiFunction<Probe, Analysis, String> answer) {
    return rules(table, Probe.Detail.BASIC, answer);
  }

  private static Stream<DynamicTest> rules(
      String table, Probe.Detail detail, BiFunction<Probe, Analysis, String> answer) {
    return parse(resource(table + ".rules"), detail, answer);
  }

  private static Stream<DynamicTest> parse(
      String rules, Probe.Detail detail, BiFunction<Probe, Analysis, String> answer) {
    List<DynamicTest> tests = new ArrayList<>();
    Matcher heading = HEADING.matcher("");
    for (String line : rules.lines().filter(l -> !l.isBlank()).toList()) {
      if (line.startsWith("#")) {
        assertThat(heading.reset(line).matches())
            .as("the heading %s matches %s", line, HEADING)
            .isTrue();
        continue;
      }
      assertThat(heading.matches()).as("there is a heading above %s", line).isTrue();
      for (Dialect dialect : Dialect.values()) {
        if (appliesTo(dialect, heading.group(1))) {
          String name = dialect.key() + heading.group(2) + ": " + line;
          tests.add(DynamicTest.dynamicTest(name, () -> check(dialect, line, detail, answer)));
        }
      }
    }
    return tests.stream();
  }

  /** Rules for PostgreSQL 18 are no tests at all on an older server. */
  private static boolean appliesTo(Dialect dialect, String where) {
    if (where.equals(dialect.key() + " 18")) {
      return ThrowawayPostgres.isInstalled()
          && !analyzer(dialect).analyze(Analyzers.probe("SELECT uuidv7()")).isRefused();
    }
    return where.equals("both") || where.equals(dialect.key());
  }

  private static Analyzer analyzer(Dialect dialect) {
    return ANALYZERS.computeIfAbsent(dialect, RulesTest::open);
  }

  private static void check(
      Dialect dialect,
      String line,
      Probe.Detail detail,
      BiFunction<Probe, Analysis, String> answer) {
    int arrow = line.lastIndexOf(" => ");
    Probe probe = Analyzers.probe(line.substring(0, arrow), detail);
    Analysis analysis = analyzer(dialect).analyze(probe);
    String actual =
        analysis.findings().isEmpty()
            ? answer.apply(probe, analysis)
            : each(
                analysis.findings(), finding -> finding.message().toString() + finding.arguments());
    assertThat(actual.strip().replaceAll(" +", " "))
        .as("%s: %s", dialect, line)
        .isEqualTo(line.substring(arrow + 4));
  }

  private static Analyzer open(Dialect dialect) {
    return Analyzers.open(
        dialect,
        resource("schema.sql") + resource(dialect.key() + ".sql"),
        new DeclaredFunction("slug", List.of(Kind.STRING, Kind.INTEGER), Kind.STRING, false, false),
        new DeclaredFunction("product", List.of(Kind.FLOAT), Kind.FLOAT, true, true),
        new DeclaredFunction("hex", List.of(Kind.INTEGER), Kind.BLOB, true, false));
  }

  private static <T> String each(List<T> items, Function<T, String> text) {
    return items.stream().map(text).collect(Collectors.joining(" "));
  }

  private static String describe(@Nullable SqlType type) {
    return type == null ? "unknown" : describe(type.type());
  }

  private static String describe(Analysis.Source source) {
    return source.equals(Analysis.Source.UNKNOWN)
        ? "-"
        : source.unnamed()
            ? source.function() + "()"
            : source.alias() + ":" + source.table() + (source.starred() ? "*" : "");
  }

  private static String describe(Type type) {
    if (type.item() != null) {
      return describe(type.item()) + (type.itemsNullable() ? "?[]" : "[]");
    }
    return type.kind().key() + (type.scale() == null ? "" : "(" + type.scale() + ")");
  }

  private static String resource(String name) {
    try (InputStream in = RulesTest.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
