package dev.querybundle.processor.infer.random;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.TestPostgres;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.infer.Analyzers;
import dev.querybundle.processor.report.Message;
import dev.querybundle.spi.Kind;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Draws schemas, data and statements, and runs them. {@code -Dinference.sqlite} and {@code
 * -Dinference.postgresql} set how many valid statements run, and {@code -Dinference.seed} which.
 */
class SoundnessTest {

  private static final long SEED = Long.getLong("inference.seed", 1);
  private static final int QUERIES_PER_SCHEMA = 500;
  private static final int DATA_SETS = 8;
  private static final int MOST_FAULTS = 12;

  private final List<String> faults = new ArrayList<>();
  private int ran;
  private int columns;
  private int untyped;
  private int nullable;
  private int nullableWithRows;
  private int seenNull;

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void whatIsInferredHoldsOfEveryRow(Dialect dialect) throws SQLException {
    int wanted =
        Integer.getInteger("inference." + dialect.key(), dialect == Dialect.SQLITE ? 1500 : 500);
    for (long seed = SEED * 1_000_000; ran < wanted && faults.size() < MOST_FAULTS; seed++) {
      trySchema(new Dice(new Random(seed), dialect), Math.min(wanted, ran + QUERIES_PER_SCHEMA));
    }
    System.out.printf(
        Locale.ROOT,
        "%s: %d statements, %d columns, %d untyped, %d nullable, of which %d had rows and %d were seen null%n",
        dialect.key(),
        ran,
        columns,
        untyped,
        nullable,
        nullableWithRows,
        seenNull);

    assertThat(faults).isEmpty();
    assertThat(seenNull).as("nullable columns seen null").isGreaterThan(nullableWithRows * 7 / 10);
  }

  private void trySchema(Dice dice, int goal) throws SQLException {
    String url = dice.postgres() ? TestPostgres.server().newDatabase() : "jdbc:sqlite::memory:";
    RandomSchema schema = new RandomSchema(dice);
    List<Database> databases = new ArrayList<>();
    try {
      for (int set = 0; set < DATA_SETS; set++) {
        Database database = new Database(url, set);
        databases.add(database);
        for (String statement : schema.statements) {
          database.execute(statement);
        }
        for (int i = 0; set == 0 && i < 3; i++) {
          schema.view(database::accepts);
        }
        for (String insert : schema.rows(set)) {
          database.execute(insert);
        }
        // Without statistics PostgreSQL plans for thousands of rows, which is slow.
        database.execute(dice.postgres() ? "ANALYZE t0, t1, t2, t3" : "SELECT 1");
      }
      try (Analyzer analyzer =
          Analyzers.open(dice.dialect(), String.join(";\n", schema.statements))) {

        while (ran < goal && faults.size() < MOST_FAULTS) {
          tryStatement(dice, schema, analyzer, databases);
        }
      }
    } finally {
      for (Database database : databases) {
        database.close();
      }
    }
  }

  private void tryStatement(
      Dice dice, RandomSchema schema, Analyzer analyzer, List<Database> databases)
      throws SQLException {
    RandomQuery query = new RandomQuery(dice, schema, true);
    String sql = query.statement();
    Analysis analysis = analyzer.analyze(new Probe("drawn", List.of(sql), query.parameters, null));
    if (analysis.isRefused()) {
      boolean meant =
          analysis.findings().stream()
              .anyMatch(
                  f ->
                      Set.of(Message.NULL_INTO_NOT_NULL, Message.PARAMETER_CONFLICT)
                          .contains(f.message()));
      // PostgreSQL's planner can drop the part that it would refuse, once it sees the values.
      boolean comparable = !dice.postgres() || query.parameters.isEmpty();
      if (!meant
          && comparable
          && databases.get(0).rows(sql, arguments(dice, query, analysis)).isPresent()
          && !isPlannersWhim(analysis)) {
        fault("refused with " + analysis.findings(), sql, schema);
      }
      return;
    }
    boolean unrounded =
        !dice.postgres()
            && (sql.contains(" RETURNING ")
                || (sql.contains("DECIMAL(12, 1)") && sql.contains("$")));
    BitSet nulls = new BitSet();
    boolean hadRows = false;
    boolean succeeded = false;
    for (Database database : databases) {
      List<Database.Argument> arguments = arguments(dice, query, analysis);
      Optional<List<List<Object>>> rows = database.rows(sql, arguments);
      succeeded |= rows.isPresent();
      for (List<Object> row : rows.orElse(List.of())) {
        hadRows = true;
        for (int i = 0; i < row.size(); i++) {
          Analysis.Output column = analysis.columns().get(i);
          if (!Promises.keeps(column, row.get(i), dice.postgres(), unrounded)) {
            fault(
                "column "
                    + i
                    + " is "
                    + row.get(i)
                    + ", not "
                    + column
                    + " with "
                    + query.parameters
                    + arguments,
                sql,
                schema);
            return;
          }
          nulls.set(i, nulls.get(i) || row.get(i) == null);
        }
      }
      if (!analysis.stars().isEmpty()
          && rows.isPresent()
          && !readsClock(sql, schema)
          && !rows.equals(database.rows(Analyzers.spelt(sql, analysis), arguments))) {
        fault("other rows from " + analysis.stars(), sql, schema);
        return;
      }
    }
    if (succeeded) {
      count(analysis, hadRows, nulls);
    }
  }

  /** PostgreSQL's planner refuses some FULL joins only under some statistics. */
  private static boolean isPlannersWhim(Analysis analysis) {
    return analysis.findings().toString().contains("FULL JOIN is only supported");
  }

  /** Such a statement gives other rows each time, as may one that reads such a view. */
  private static boolean readsClock(String sql, RandomSchema schema) {
    String text = sql.matches(".*\\bv\\d.*") ? sql + schema.statements : sql;
    return Stream.of("CURRENT_TIME", "LOCALTIME", "now").anyMatch(text::contains);
  }

  private void count(Analysis analysis, boolean hadRows, BitSet nulls) {
    int mayBeNull = (int) analysis.columns().stream().filter(Analysis.Output::nullable).count();
    ran++;
    columns += analysis.columns().size();
    untyped += (int) analysis.columns().stream().filter(column -> column.type() == null).count();
    nullable += mayBeNull;
    nullableWithRows += hadRows ? mayBeNull : 0;
    seenNull += nulls.cardinality();
  }

  /** Values of the types that generated code would bind. */
  private static List<Database.Argument> arguments(
      Dice dice, RandomQuery query, Analysis analysis) {
    List<Database.Argument> arguments = new ArrayList<>();
    for (int i = 0; i < query.parameters.size(); i++) {
      Probe.Input input = query.parameters.get(i);
      Sort sort = query.parameterSorts.get(i);
      if (input.declared() == null && !analysis.isRefused()) {
        SqlType inferred = analysis.parameters().get(i).type();
        sort = Sort.of(inferred == null ? Kind.STRING : inferred.type().kind());
      }
      arguments.add(
          new Database.Argument(
              sort.kind, input.nullable() && dice.chance(40) ? null : sort.sample(dice)));
    }
    return arguments;
  }

  private void fault(String what, String sql, RandomSchema schema) {
    String used =
        schema.statements.stream()
            .filter(statement -> sql.contains(statement.split(" ", -1)[2]))
            .collect(Collectors.joining(";\n"));
    faults.add("\n" + what + "\n" + sql + "\n" + used + "\n");
  }
}
