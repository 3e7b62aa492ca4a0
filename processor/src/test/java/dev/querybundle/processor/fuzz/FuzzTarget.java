package dev.querybundle.processor.fuzz;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.compile.BundleCompiler;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.engine.sqlite.SqliteEngine;
import dev.querybundle.processor.infer.EngineAnalyzer;
import dev.querybundle.processor.lex.Template;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.read.SqlText;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import dev.querybundle.processor.write.BundleWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** What Jazzer drives. Each target takes any bytes, and throws only if it finds a fault. */
public enum FuzzTarget {
  LEXER {
    @Override
    void accept(byte[] input) {
      String sql = text(input);
      Settings none = new Settings(Map.of(), Map.of(), List.of(), List.of(), List.of());
      for (Dialect dialect : Dialect.values()) {
        Lexer lexer = new Lexer(sql, dialect);
        for (int at = 0; at < sql.length(); ) {
          Token token = lexer.at(at);
          require(token.end() > at && sql.startsWith(token.text(), at), "tokens cover the text");
          require(token.unquoted().length() <= token.text().length(), "unquoting adds nothing");
          at = token.end();
        }
        Report report = new Report();
        Template template =
            Template.of(
                SqlText.of(new SourceFile("q.sql", sql)),
                dialect,
                none,
                Set.of("a", "b"),
                Set.of(),
                report);
        requireOnlyOurErrors(report);
        require(
            report.hasErrors() || !template.apparentEffects().isEmpty(),
            "sound SQL has a statement");
      }
    }
  },

  SPLITTER {
    @Override
    void accept(byte[] input) {
      String script = text(input);
      for (Dialect dialect : Dialect.values()) {
        int end = 0;
        for (ScriptStatement statement : ScriptStatement.split(script, dialect)) {
          require(
              statement.start() >= end && script.startsWith(statement.sql(), statement.start()),
              "statements are the script's, in order");
          require(!statement.sql().isEmpty(), "no statement is empty");
          // SQLite has no lines that are meant for another program.
          require(
              dialect != Dialect.SQLITE
                  || Lexer.significant(script.substring(end, statement.start()), dialect).stream()
                      .allMatch(token -> token.is(";")),
              "nothing between statements is lost");
          end = statement.start() + statement.sql().length();
        }
      }
    }
  },

  ANALYSIS {
    @Override
    void accept(byte[] input) {
      String sql = text(input);
      List<String> markers =
          Lexer.significant(sql, Dialect.SQLITE).stream()
              .filter(token -> token.kind() == Token.Kind.PARAMETER)
              .map(Token::text)
              .distinct()
              .toList();
      List<ScriptStatement> statements = ScriptStatement.split(sql, Dialect.SQLITE);
      // The compiler sends only split statements with numbered markers, and none that ends a
      // transaction.
      if (statements.isEmpty()
          || sql.contains("\0")
          || !markers.stream().allMatch("$1"::equals)
          || CONTROLS_TRANSACTION.matcher(sql).find()) {
        return;
      }
      List<Probe.Input> inputs =
          markers.stream().map(marker -> new Probe.Input("p", null, true, false)).toList();
      Analysis analysis =
          Scratch.ANALYZER.analyze(
              new Probe("q", statements.stream().map(ScriptStatement::sql).toList(), inputs, null));
      analysis
          .findings()
          .forEach(
              finding ->
                  require(
                      finding.message() != Message.INTERNAL,
                      finding.message().format(finding.arguments())));
      require(
          analysis.isRefused()
              || (analysis.effects().size() == statements.size()
                  && analysis.parameters().size() == inputs.size()),
          "an accepted probe is answered whole");
    }
  },

  READER {
    @Override
    void accept(byte[] input) throws IOException {
      Files.write(Scratch.BUNDLE, input);
      Report report = new Report();
      try (PostgresAnalyzers postgres = new PostgresAnalyzers(null, PostgresAnalyzers.Mode.READ)) {
        BundleRequest request =
            new BundleRequest(
                "p",
                List.of(Scratch.BUNDLE.toString()),
                "",
                List.of(Dialect.POSTGRESQL),
                List.of(Path.of(".")),
                Place.whole("p"));
        boolean written =
            new BundleCompiler(postgres)
                .compile(request, null, report)
                .map(BundleWriter::write)
                .isPresent();
        require(written != report.hasErrors(), "a bundle gives classes or errors");
      }
      requireOnlyOurErrors(report);
    }
  };

  private static final Pattern CONTROLS_TRANSACTION =
      Pattern.compile("(?i)\\b(begin|commit|rollback|savepoint|release)\\b|(^|;)\\W*end\\b");

  /** Made once, and only for the targets that need it. */
  private static final class Scratch {
    static final String SCHEMA =
        """
        CREATE TABLE t (id INTEGER PRIMARY KEY, s TEXT NOT NULL, n INT, d DECIMAL(6, 2), w DATETIME, j JSON, x);
        CREATE TABLE u (id INT NOT NULL REFERENCES t, b BLOB, f REAL, PRIMARY KEY (id)) STRICT, WITHOUT ROWID;
        CREATE VIEW v AS SELECT t.id, s, f FROM t LEFT JOIN u USING (id);
        CREATE VIRTUAL TABLE z USING fts5(body);
        """;
    static final Analyzer ANALYZER =
        new EngineAnalyzer(
            SqliteEngine.open(
                    List.of(new SourceFile("schema.sql", SCHEMA)), List.of(), new Report())
                .orElseThrow(),
            List.of());
    static final Path BUNDLE =
        Path.of("target", "fuzz-" + ProcessHandle.current().pid() + ".json").toAbsolutePath();
  }

  abstract void accept(byte[] input) throws IOException;

  /** Jazzer's entry point; the system property {@code target} names the target. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    valueOf(System.getProperty("target").toUpperCase(Locale.ROOT)).accept(input);
  }

  private static String text(byte[] input) {
    return new String(input, StandardCharsets.UTF_8);
  }

  private static void requireOnlyOurErrors(Report report) {
    report
        .problems()
        .forEach(problem -> require(problem.message() != Message.INTERNAL, problem.render()));
  }

  private static void require(boolean holds, String rule) {
    if (!holds) {
      throw new AssertionError(rule);
    }
  }
}
