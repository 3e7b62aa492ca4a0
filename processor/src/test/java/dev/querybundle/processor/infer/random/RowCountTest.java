package dev.querybundle.processor.infer.random;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.infer.Analyzers;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Runs the drawn statements that are proven to give or affect at most one row, on schemas whose
 * keys hold traps. {@code -Dinference.counted} sets how many on each engine, and {@code
 * -Dinference.seed} which.
 */
class RowCountTest {
  private static final int PER_SCHEMA = 30;
  private static final Pattern PARAMETER = Pattern.compile("\\$(\\d+)");

  private record Proven(String sql, Analysis.RowCount rows) {}

  private final List<String> faults = new ArrayList<>();
  private int ran;
  private int withRow;

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aProvenCountHoldsOnEverySetOfData(Dialect dialect) throws SQLException {
    int wanted = Integer.getInteger("inference.counted", dialect == Dialect.SQLITE ? 1500 : 300);
    for (long seed = Long.getLong("inference.seed", 1) * 1_000_000;
        ran < wanted && faults.isEmpty();
        seed++) {
      Dice dice = new Dice(new Random(seed), dialect);
      KeyedSchema schema = new KeyedSchema(dice);
      run(dice, schema, draw(dice, schema));
    }
    System.out.println(dialect.key() + ": " + ran + " counted, " + withRow + " with a row");

    assertThat(faults).isEmpty();
    assertThat(withRow).as("statements that found a row").isGreaterThan(ran / 3);
  }

  private static List<Proven> draw(Dice dice, KeyedSchema schema) {
    List<Proven> proven = new ArrayList<>();
    try (Analyzer analyzer =
        Analyzers.open(dice.dialect(), String.join(";\n", schema.statements))) {
      for (int i = 0; proven.size() < PER_SCHEMA; i++) {
        assertThat(i).as("statements drawn for one schema").isLessThan(100 * PER_SCHEMA);
        KeyedQuery query = new KeyedQuery(dice);
        String sql = query.statement();
        Analysis analysis =
            analyzer.analyze(
                new Probe("drawn", List.of(sql), query.parameters, null, Probe.Detail.FULL));
        if (analysis.rows() != Analysis.RowCount.ANY) {
          String bound =
              PARAMETER
                  .matcher(sql)
                  .replaceAll(
                      number -> {
                        int index = Integer.parseInt(number.group(1)) - 1;
                        SqlType type = analysis.parameters().get(index).type();
                        String value = query.arguments.get(index);
                        return dice.postgres() && type != null
                            ? "CAST(" + value + " AS " + type.name() + ")"
                            : value;
                      });
          proven.add(new Proven(bound, analysis.rows()));
        }
      }
    }
    return proven;
  }

  private void run(Dice dice, KeyedSchema schema, List<Proven> proven) throws SQLException {
    BitSet succeeded = new BitSet();
    BitSet found = new BitSet();
    String url = dice.postgres() ? TestDatabases.postgres().newDatabase() : "jdbc:sqlite::memory:";
    try (Connection connection = DriverManager.getConnection(url);
        Statement script = connection.createStatement()) {
      script.executeUpdate(
          String.join(";\n", schema.statements) + (dice.postgres() ? "; SET jit = off" : ""));
      // Nothing is committed, so a deferred key is never checked.
      connection.setAutoCommit(false);
      for (int each : List.of(0, 4, 12, 12, 25)) {
        for (String insert : schema.rows(each)) {
          count(connection, insert, true);
        }
        for (int i = 0; i < proven.size(); i++) {
          Proven statement = proven.get(i);
          long rows = count(connection, statement.sql(), false);
          succeeded.set(i, succeeded.get(i) || rows >= 0);
          found.set(i, found.get(i) || rows > 0);
          if (rows >= 0 && !Promises.keeps(statement.rows(), rows)) {
            faults.add("\n" + rows + " rows from " + statement + "\n" + schema.statements);
          }
        }
        connection.rollback();
      }
    }
    ran += succeeded.cardinality();
    withRow += found.cardinality();
  }

  /** The rows that a statement gives or affects, as the runtime counts them; -1 if it fails. */
  private static long count(Connection connection, String sql, boolean keep) throws SQLException {
    Savepoint before = connection.setSavepoint();
    long rows = 0;
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      if (statement.execute()) {
        for (ResultSet result = statement.getResultSet(); result.next(); ) {
          rows++;
        }
      } else {
        rows = statement.getLargeUpdateCount();
      }
    } catch (SQLException failed) {
      rows = -1;
    }
    if (!keep || rows < 0) {
      connection.rollback(before);
    }
    connection.releaseSavepoint(before);
    return rows;
  }
}
