package dev.querybundle.processor.engine.postgres;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.Catalog;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.engine.Planner;
import dev.querybundle.processor.report.Message;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/** Reads generic plans, under settings that make empty tables plan as large ones would. */
final class PostgresPlanner implements Planner {
  /**
   * Only bitmap scans stay enabled, since they need a condition, where an index scan may be chosen
   * for its order alone. A plan's cost is then the number of rows that it visits.
   */
  private static final String SETTINGS =
      """
      SET enable_seqscan = off; SET enable_indexscan = off; SET enable_indexonlyscan = off;
      SET enable_bitmapscan = on; SET enable_nestloop = on; SET max_parallel_workers_per_gather = 0;
      SET seq_page_cost = 0; SET random_page_cost = 0; SET cpu_index_tuple_cost = 1
      """;

  /** A table that is known to hold a few seed rows makes a scan of any index look free. */
  private static final String FORGET_SIZES =
      """
      DO $$ DECLARE seeded regclass; BEGIN
        FOR seeded IN SELECT oid FROM pg_class WHERE relkind = 'r' AND oid >= 16384 AND reltuples >= 0 LOOP
          BEGIN EXECUTE format('TRUNCATE ONLY %s CASCADE', seeded); EXCEPTION WHEN others THEN NULL; END;
        END LOOP;
      END $$
      """;

  private static final String FIRST_COLUMN =
      """
      SELECT quote_ident(a.attname) FROM pg_class c JOIN pg_index i ON i.indexrelid = c.oid
      JOIN pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = i.indkey[0]
      JOIN pg_am m ON m.oid = c.relam WHERE c.relname = ? AND m.amname = 'btree' AND i.indpred IS NULL
      """;

  private static final ObjectMapper JSON = new ObjectMapper();

  private final PostgresChecker checker;
  private final OneOffSql sql;

  /** Their policies add conditions that the owner's plans lack, and that an index may serve. */
  private final List<String> secured;

  private int prepared;

  PostgresPlanner(PostgresScratch scratch) throws SQLException {
    this.checker = new PostgresChecker(scratch);
    this.sql = new OneOffSql(scratch.connection());
    this.secured = sql.texts("SELECT relname FROM pg_class WHERE relrowsecurity");
    sql.execute(FORGET_SIZES);
    sql.execute(SETTINGS);
  }

  @Override
  public Dialect dialect() {
    return Dialect.POSTGRESQL;
  }

  @Override
  public Catalog catalog() {
    return checker.catalog();
  }

  @Override
  public OptionalInt countScans(Probe probe) {
    List<OptionalInt> counts = new ArrayList<>();
    Checker.Verdict verdict =
        checker.check(
            probe,
            accepted -> {
              int index = accepted.statement();
              ProbeStatement command =
                  ProbeStatement.of(index, probe.statements().get(index), /* alone= */ false);
              if (command.check() == ProbeStatement.Check.PLAN) {
                counts.add(explain(Slots.typed(command, accepted.parameterTypes()::get)));
              }
            });
    for (Finding finding : verdict.findings()) {
      if (finding.message() == Message.NO_POSTGRES) {
        throw new IllegalStateException(finding.message().format(finding.arguments()));
      }
    }
    return Finding.anyError(verdict.findings()) || counts.contains(OptionalInt.empty())
        ? OptionalInt.empty()
        : OptionalInt.of(counts.stream().mapToInt(OptionalInt::getAsInt).sum());
  }

  /** Empty if the planner needs what only production has, such as a setting. */
  private OptionalInt explain(Slots slots) {
    String name = "querybundle_plan_" + ++prepared;
    String explain = "EXPLAIN (FORMAT JSON) EXECUTE " + name + slots.nulls();
    try (Statement statement = sql.connection().createStatement()) {
      statement.setEscapeProcessing(false);
      statement.execute(slots.prepare(name, explain + "; DEALLOCATE " + name).text());
      statement.getMoreResults();
      try (ResultSet plan = statement.getResultSet()) {
        plan.next();
        return OptionalInt.of(scansIn(JSON.readTree(plan.getString(1)).path(0).path("Plan")));
      }
    } catch (SQLException | JsonProcessingException unplanned) {
      return OptionalInt.empty();
    }
  }

  private int scansIn(JsonNode node) throws SQLException {
    JsonNode table = node.path("Relation Name");
    int scans = table.isTextual() && !secured.contains(table.asText()) && isWhole(node) ? 1 : 0;
    for (JsonNode child : node.path("Plans")) {
      scans += scansIn(child);
    }
    return scans;
  }

  private boolean isWhole(JsonNode node) throws SQLException {
    return switch (node.path("Node Type").asText()) {
      case "Seq Scan" -> true;
      case "Index Scan", "Index Only Scan", "Bitmap Index Scan" -> skipsFirstColumn(node);
      case "BitmapAnd" -> wholeChildren(node) == node.path("Plans").size();
      case "BitmapOr", "Bitmap Heap Scan" -> wholeChildren(node) > 0;
      default -> false;
    };
  }

  private int wholeChildren(JsonNode node) throws SQLException {
    int whole = 0;
    for (JsonNode child : node.path("Plans")) {
      whole += !child.has("Subplan Name") && isWhole(child) ? 1 : 0;
    }
    return whole;
  }

  /** A condition on only the later columns of a B-tree visits all of it. */
  private boolean skipsFirstColumn(JsonNode scan) throws SQLException {
    // Another table's column is qualified in a condition, and a type follows a colon.
    String condition = scan.path("Index Cond").asText();
    List<String> columns = sql.texts(FIRST_COLUMN, scan.path("Index Name").asText());
    return !columns.isEmpty()
        && columns.stream()
            .map(column -> Pattern.compile("(?<![\\w.:])" + Pattern.quote(column) + "(?![\\w.])"))
            .noneMatch(column -> column.matcher(condition).find());
  }

  @Override
  public boolean cascades(Relation parent, Relation child) throws SQLException {
    return sql.isTrue(
        "SELECT true FROM pg_constraint WHERE confdeltype = 'c' AND confrelid = to_regclass(?) AND conrelid = to_regclass(?)",
        quoted(parent),
        quoted(child));
  }

  private static String quoted(Relation table) {
    return (table.schema().isEmpty() ? "" : Names.quoted(table.schema()) + ".")
        + Names.quoted(table.name());
  }

  @Override
  public void close() {
    checker.close();
  }
}
