package dev.querybundle.processor.infer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.DeclaredFunction;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.engine.postgres.PostgresServer;
import dev.querybundle.processor.engine.sqlite.SqliteChecker;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.schema.SchemaScript;
import dev.querybundle.spi.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Opens analyzers on the real engines, and writes probes briefly. */
public final class Analyzers {
  private static final Pattern PARAMETER = Pattern.compile("\\$(\\d+)(?:\\{(\\w+)})?");

  private static PostgresServer server;

  private Analyzers() {}

  public static Analyzer open(Dialect dialect, String schema, DeclaredFunction... functions) {
    Report report = new Report();
    List<SchemaScript> scripts = List.of(SchemaScript.of("schema.sql", schema));
    Optional<Checker> engine =
        dialect == Dialect.SQLITE
            ? SqliteChecker.open(scripts, List.of(functions), report)
            : server().open(scripts, report);
    assertThat(report.problems()).map(Problem::render).isEmpty();
    return new LiveAnalyzer(engine.orElseThrow(), List.of(functions));
  }

  /**
   * A probe of statements parted by semicolons. After a parameter may stand {@code {nullable}},
   * {@code {list}}, {@code {items}} for an array with no null item, or a declared type such as
   * {@code {integer}}; {@code -- given x} at the end assumes a column present.
   */
  static Probe probe(String text) {
    return probe(text, Probe.Detail.BASIC);
  }

  static Probe probe(String text, Probe.Detail detail) {
    String[] parts = text.split(" -- given ", -1);
    Map<Integer, String> marks = new TreeMap<>();
    Matcher matcher = PARAMETER.matcher(parts[0]);
    while (matcher.find()) {
      marks.merge(
          Integer.valueOf(matcher.group(1)),
          Objects.toString(matcher.group(2), ""),
          String::concat);
    }
    List<Probe.Input> inputs = new ArrayList<>();
    marks.forEach(
        (number, mark) -> {
          Kind kind =
              Stream.of(Kind.values()).filter(k -> k.key().equals(mark)).findFirst().orElse(null);
          inputs.add(
              new Probe.Input(
                  "p" + number,
                  kind,
                  mark.equals("nullable"),
                  mark.equals("list"),
                  mark.equals("items")));
        });
    List<String> statements = List.of(matcher.replaceAll("\\$$1").split("; ", -1));
    return new Probe("query", statements, inputs, parts.length > 1 ? parts[1] : null, detail);
  }

  /** The statement with its stars expanded. */
  public static String spelt(String sql, Analysis analysis) {
    StringBuilder text = new StringBuilder(sql);
    for (int i = analysis.stars().size() - 1; i >= 0; i--) {
      Analysis.Star star = analysis.stars().get(i);
      text.replace(star.start(), star.end(), star.columns());
    }
    return text.toString();
  }

  private static synchronized PostgresServer server() {
    if (server == null) {
      server = PostgresServer.named(TestDatabases.postgres().url("postgres"));
    }
    return server;
  }
}
