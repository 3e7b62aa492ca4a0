package dev.querybundle.processor.infer.random;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.infer.Analyzers;
import dev.querybundle.processor.report.Message;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Draws schemas, data and statements, and runs them. {@code -Dinference.sqlite} and {@code
 * -Dinference.postgresql} set how many valid statements run, and {@code -Dinference.seed} which.
 * {@code -Dinference.verbose} prints progress, and the nullable columns that no data made null.
 */
class SoundnessTest {

  private static final long SEED = Long.getLong("inference.seed", 1);
  private static final int QUERIES_PER_SCHEMA = 500;
  private static final boolean VERBOSE = Boolean.getBoolean("inference.verbose");
  private static final int MOST_FAULTS = 12;

  /** Every statement runs on this many sets of data. */
  private static final int USUAL_SETS = 8;

  /** It goes on to this many while one of its nullable columns has not been null. */
  private static final int MOST_SETS = Integer.getInteger("inference.sets", 64);

  private final List<String> faults = new ArrayList<>();
  private final Tally tally = new Tally();

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void whatIsInferredHoldsOfEveryRow(Dialect dialect) throws SQLException {
    int wanted =
        Integer.getInteger("inference." + dialect.key(), dialect == Dialect.SQLITE ? 1500 : 500);
    for (long seed = SEED * 1_000_000; wantsMore(wanted); seed++) {
      trySchema(dialect, seed, Math.min(wanted, tally.statements + QUERIES_PER_SCHEMA));
      if (VERBOSE || !wantsMore(wanted)) {
        System.out.println(dialect.key() + ": " + tally + ", " + faults.size() + " faults");
      }
    }

    assertThat(faults).isEmpty();
    assertThat(tally.precisionWithRows()).as("nullable columns seen null").isGreaterThan(0.8);
  }

  private boolean wantsMore(int goal) {
    return tally.statements < goal && faults.size() < MOST_FAULTS;
  }

  private void trySchema(Dialect dialect, long seed, int goal) throws SQLException {
    // The data has dice of its own, so that a longer search does not change the statements.
    Dice dice = new Dice(new Random(seed), dialect);
    RandomSchema schema = new RandomSchema(dice);
    try (DataSets sets = new DataSets(new Dice(new Random(~seed), dialect), schema)) {
      for (int i = 0; i < 3; i++) {
        schema.view(sets.get(0)::accepts);
      }
      try (Analyzer analyzer = Analyzers.open(dialect, String.join(";\n", schema.statements))) {
        while (wantsMore(goal)) {
          RandomQuery query = new RandomQuery(dice, schema, true);
          String sql = query.statement();
          Analysis analysis =
              analyzer.analyze(
                  new Probe("drawn", List.of(sql), query.parameters, null, Probe.Detail.FULL));
          Drawn drawn = new Drawn(dice.postgres(), schema, query, sql, analysis);
          if (analysis.isRefused()) {
            checkRefusal(drawn, sets.get(0));
          } else {
            checkRows(drawn, sets);
          }
        }
      }
    }
  }

  private void checkRefusal(Drawn drawn, Database empty) throws SQLException {
    Analysis analysis = drawn.analysis();
    Set<Message> meant = Set.of(Message.NULL_INTO_NOT_NULL, Message.PARAMETER_CONFLICT);
    // PostgreSQL's planner can drop the part that it would refuse, once it sees the values.
    boolean comparable = !drawn.postgres() || drawn.query().parameters.isEmpty();
    if (analysis.findings().stream().noneMatch(finding -> meant.contains(finding.message()))
        && comparable
        && empty.rows(drawn.sql(), drawn.arguments(empty.habit)).isPresent()
        && !isPlannersWhim(analysis)) {
      fault("refused with " + analysis.findings(), drawn);
    }
  }

  private void checkRows(Drawn drawn, DataSets sets) throws SQLException {
    Analysis analysis = drawn.analysis();
    int nullable = Tally.nullable(analysis);
    BitSet nulls = new BitSet();
    boolean hadRows = false;
    boolean ran = false;
    for (int set = 0;
        set < USUAL_SETS || (ran && set < MOST_SETS && nulls.cardinality() < nullable);
        set++) {
      Database database = sets.get(set);
      List<Database.Argument> arguments = drawn.arguments(database.habit);
      Optional<List<List<Object>>> rows = database.rows(drawn.sql(), arguments);
      ran |= rows.isPresent();
      if (rows.isPresent() && !Promises.keeps(analysis.rows(), rows.get().size())) {
        fault(rows.get().size() + " rows, not " + analysis.rows() + " with " + arguments, drawn);
        return;
      }
      for (List<Object> row : rows.orElse(List.of())) {
        hadRows = true;
        for (int i = 0; i < row.size(); i++) {
          Object value = row.get(i);
          if (!drawn.allows(i, value, database.habit)) {
            Analysis.Output column = analysis.columns().get(i);
            fault("column " + i + " is " + value + ", not " + column + " with " + arguments, drawn);
            return;
          }
          nulls.set(i, nulls.get(i) || value == null);
        }
      }
      if (set < USUAL_SETS
          && !analysis.stars().isEmpty()
          && rows.isPresent()
          && !drawn.readsClock()
          && !rows.equals(database.rows(Analyzers.spelt(drawn.sql(), analysis), arguments))) {
        fault("other rows from " + analysis.stars(), drawn);
        return;
      }
    }
    if (ran) {
      tally.add(analysis, hadRows, nulls.cardinality());
    }
    if (VERBOSE && ran && nulls.cardinality() < nullable) {
      List<Integer> unseen =
          IntStream.range(0, analysis.columns().size())
              .filter(i -> analysis.columns().get(i).nullable() && !nulls.get(i))
              .boxed()
              .toList();
      System.out.println((hadRows ? "never null " + unseen : "no rows") + ": " + drawn.sql());
    }
  }

  /** PostgreSQL's planner refuses some FULL joins only under some statistics. */
  private static boolean isPlannersWhim(Analysis analysis) {
    return analysis.findings().toString().contains("FULL JOIN is only supported");
  }

  private void fault(String what, Drawn drawn) {
    faults.add("\n" + what + "\n" + drawn.describe() + "\n");
    if (VERBOSE) {
      System.out.println("fault:" + faults.get(faults.size() - 1));
    }
  }
}
