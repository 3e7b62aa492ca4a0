package dev.querybundle.processor.engine.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.Catalog;
import dev.querybundle.processor.catalog.DeclaredFunction;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.engine.Planner;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.schema.SchemaPart;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/** Reads EXPLAIN QUERY PLAN. With no statistics, SQLite takes every table to be large. */
public final class SqlitePlanner implements Planner {
  /** A search names its terms, unless it is for a minimum. An automatic index takes a scan. */
  private static final Pattern SCAN =
      Pattern.compile("SCAN (?!.*(CONSTANT ROW|VIRTUAL TABLE)).*|SEARCH ([^(]*|.* AUTOMATIC .*)");

  private static final Pattern SUBQUERY = Pattern.compile("(MATERIALIZE|CO-ROUTINE) .*");

  private final SqliteScratch scratch;
  private final SqliteChecker checker;

  /** How a step ends that walks a partial index, and so reads only that one's rows. */
  private final List<String> partialIndexes;

  private SqlitePlanner(SqliteScratch scratch, List<DeclaredFunction> functions) {
    this.scratch = scratch;
    this.checker = new SqliteChecker(scratch, functions);
    // Else a write's plan would hold the checks of its foreign keys too.
    scratch.command("PRAGMA foreign_keys = OFF");
    this.partialIndexes =
        rows(
                "SELECT ' INDEX ' || i.name FROM pragma_table_list t, pragma_index_list(t.name, t.schema) i WHERE i.partial")
            .stream()
            .map(row -> row.get(0))
            .toList();
  }

  /** Loads the scripts in order; empty, with the error reported, if one is refused. */
  public static Optional<Planner> open(
      List<SchemaPart> scripts, List<DeclaredFunction> functions, Report report) {
    return SqliteChecker.load(scripts, functions, report)
        .map(scratch -> new SqlitePlanner(scratch, functions));
  }

  @Override
  public Dialect dialect() {
    return Dialect.SQLITE;
  }

  @Override
  public Catalog catalog() {
    return checker.catalog();
  }

  @Override
  public OptionalInt countScans(Probe probe) {
    List<String> steps = new ArrayList<>();
    Checker.Verdict verdict =
        checker.check(
            probe, accepted -> steps.addAll(plan(probe.statements().get(accepted.statement()))));
    steps.removeIf(
        step -> partialIndexes.stream().anyMatch(step.replace(" LEFT-JOIN", "")::endsWith));
    // The rows of a subquery are scanned once, whatever the indexes.
    return Finding.anyError(verdict.findings())
        ? OptionalInt.empty()
        : OptionalInt.of(count(steps, SCAN) - count(steps, SUBQUERY));
  }

  private static int count(List<String> steps, Pattern kind) {
    return (int) steps.stream().filter(kind.asMatchPredicate()).count();
  }

  private List<String> plan(String sql) {
    if (!Tokens.of(sql, Dialect.SQLITE)
        .startWith("SELECT|INSERT|REPLACE|UPDATE|DELETE|WITH|VALUES")) {
      return List.of();
    }
    return rows("EXPLAIN QUERY PLAN " + sql).stream().map(row -> row.get(3)).toList();
  }

  private List<List<String>> rows(String sql) {
    try {
      return scratch.rows(sql);
    } catch (SQLException e) {
      throw SqliteScratch.broken(e);
    }
  }

  @Override
  public boolean cascades(Relation parent, Relation child) throws SQLException {
    return !scratch
        .rows(
            "SELECT 1 FROM pragma_foreign_key_list(?) WHERE \"table\" = ? COLLATE NOCASE AND on_delete = 'CASCADE'",
            child.name(),
            parent.name())
        .isEmpty();
  }

  @Override
  public void close() {
    checker.close();
  }
}
