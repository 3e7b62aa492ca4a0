package dev.querybundle.processor.fuzz;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.processor.compile.BundleCompiler;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.lex.Template;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.read.SqlText;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import dev.querybundle.processor.schema.SchemaSettings;
import dev.querybundle.processor.write.BundleWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** What Jazzer drives. Each target takes any bytes, and throws only if it finds a fault. */
public enum FuzzTarget {
  LEXER {
    @Override
    void accept(byte[] input) {
      String sql = text(input);
      Settings none = Settings.NONE;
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
    void accept(byte[] input) throws SQLException {
      FuzzedSchema.on(Dialect.SQLITE).check(text(input));
    }
  },

  POSTGRESQL {
    @Override
    void accept(byte[] input) throws SQLException {
      FuzzedSchema.on(Dialect.POSTGRESQL).check(text(input));
    }
  },

  READER {
    @Override
    void accept(byte[] input) throws IOException {
      Files.write(BUNDLE, input);
      Report report = new Report();
      try (PostgresAnalyzers postgres = new PostgresAnalyzers(null, PostgresAnalyzers.Mode.READ)) {
        BundleRequest request =
            new BundleRequest(
                "p",
                List.of(BUNDLE.toString()),
                SchemaSettings.of(""),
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

  private static final Path BUNDLE =
      Path.of("target", "fuzz-" + ProcessHandle.current().pid() + ".json").toAbsolutePath();

  abstract void accept(byte[] input) throws IOException, SQLException;

  /** Jazzer's entry point; the system property {@code target} names the target. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException, SQLException {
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

  static void require(boolean holds, String rule) {
    if (!holds) {
      throw new AssertionError(rule);
    }
  }
}
