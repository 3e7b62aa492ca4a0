package dev.querybundle.processor.fuzz;

import static dev.querybundle.processor.fuzz.FuzzTarget.require;

import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.infer.Analyzers;
import dev.querybundle.processor.report.Message;
import dev.querybundle.spi.Effect;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A schema that fuzzed SQL is analysed against. On PostgreSQL, which can bound a statement's time,
 * a query that is proven to only read is also run, on rows that hold nulls.
 */
final class FuzzedSchema {
  private static final String SQLITE =
      """
      CREATE TABLE t (id INTEGER PRIMARY KEY, s TEXT NOT NULL, n INT, d DECIMAL(6, 2), w DATETIME, j JSON, x);
      CREATE TABLE u (id INT NOT NULL REFERENCES t, b BLOB, f REAL, PRIMARY KEY (id)) STRICT, WITHOUT ROWID;
      CREATE VIEW v AS SELECT t.id, s, f FROM t LEFT JOIN u USING (id);
      CREATE VIRTUAL TABLE z USING fts5(body);
      """;
  private static final String POSTGRESQL =
      """
      CREATE TYPE pair AS (x int, y int);
      CREATE TABLE t (id int PRIMARY KEY, s text NOT NULL, n int, d numeric(6, 2), w timestamptz NOT NULL DEFAULT now(),
        j jsonb NOT NULL DEFAULT '{}', a int[] NOT NULL DEFAULT '{}', p pair NOT NULL DEFAULT (NULL, NULL));
      CREATE TABLE u (id int PRIMARY KEY, b bytea, f float8);
      CREATE VIEW v AS SELECT t.id, s, f FROM t LEFT JOIN u USING (id);
      """;
  private static final String ROWS =
      """
      INSERT INTO t (id, s) VALUES (1, '');
      INSERT INTO t VALUES (2, 'a', 1, 0, 'infinity', '{"a": null}', '{1, NULL}', (1, NULL));
      INSERT INTO u VALUES (2, NULL, 1), (3, '', NULL);
      SET statement_timeout = '1s'; SET default_transaction_read_only = on;
      """;
  private static final Pattern CONTROLS_TRANSACTION =
      Pattern.compile("(?i)\\b(begin|commit|rollback|savepoint|release)\\b|(^|;)\\W*end\\b");
  private static final Map<Dialect, FuzzedSchema> OPEN = new EnumMap<>(Dialect.class);

  private final Dialect dialect;
  private final Analyzer analyzer;
  private Connection filled;

  private FuzzedSchema(Dialect dialect) {
    this.dialect = dialect;
    this.analyzer = Analyzers.open(dialect, dialect == Dialect.SQLITE ? SQLITE : POSTGRESQL);
  }

  static FuzzedSchema on(Dialect dialect) {
    return OPEN.computeIfAbsent(dialect, FuzzedSchema::new);
  }

  void check(String sql) throws SQLException {
    List<String> markers =
        Lexer.significant(sql, dialect).stream()
            .filter(token -> token.kind() == Token.Kind.PARAMETER)
            .map(Token::text)
            .distinct()
            .toList();
    List<String> statements =
        ScriptStatement.split(sql, dialect).stream().map(ScriptStatement::sql).toList();
    // The compiler sends only split statements with closed quotes and numbered markers, and on
    // SQLite none that ends a transaction.
    if (statements.isEmpty()
        || sql.contains("\0")
        || !markers.stream().allMatch("$1"::equals)
        || Lexer.significant(sql, dialect).stream()
            .anyMatch(token -> token.kind() == Token.Kind.UNCLOSED || token.is("\\"))
        || (dialect == Dialect.SQLITE && CONTROLS_TRANSACTION.matcher(sql).find())) {
      return;
    }
    List<Probe.Input> inputs =
        markers.stream().map(marker -> new Probe.Input("p", null, true, false)).toList();
    Analysis analysis = analyzer.analyze(new Probe("q", statements, inputs, null));
    for (Finding finding : analysis.findings()) {
      String text = finding.message().format(finding.arguments());
      require(
          finding.message() != Message.INTERNAL && finding.message() != Message.NO_POSTGRES, text);
    }
    if (analysis.isRefused()) {
      return;
    }
    require(
        analysis.effects().size() == statements.size()
            && analysis.parameters().size() == inputs.size(),
        "an accepted probe is answered whole");
    if (dialect == Dialect.POSTGRESQL
        && inputs.isEmpty()
        && analysis.effects().equals(List.of(Effect.READ))) {
      run(Analyzers.spelt(statements.get(0), analysis), analysis.columns());
    }
  }

  private void run(String sql, List<Analysis.Output> columns) throws SQLException {
    try (Statement statement = filled().createStatement()) {
      statement.setEscapeProcessing(false);
      statement.setMaxRows(1000);
      try (ResultSet rows = statement.executeQuery(sql)) {
        while (rows.next()) {
          for (int i = 0; i < columns.size(); i++) {
            require(
                columns.get(i).nullable() || rows.getString(i + 1) != null,
                "a non-null column has a value");
          }
        }
      } catch (SQLException onTheseRows) {
        require(!"25006".equals(onTheseRows.getSQLState()), "a proven read does not write");
      }
    }
  }

  private Connection filled() throws SQLException {
    if (filled == null) {
      filled = DriverManager.getConnection(TestDatabases.postgres().newDatabase());
      try (Statement statement = filled.createStatement()) {
        statement.execute(POSTGRESQL + ROWS);
      }
    }
    return filled;
  }
}
