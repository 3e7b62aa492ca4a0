package dev.querybundle.internal.migration;

import dev.querybundle.Bundle;
import dev.querybundle.internal.migration.HistoryComparison.Entry;
import dev.querybundle.migration.MigrationStatus;
import dev.querybundle.migration.MigrationStatus.State;
import dev.querybundle.migration.Verification;
import dev.querybundle.migration.Verification.Difference;
import dev.querybundle.migration.Verification.Kind;
import dev.querybundle.spi.Table;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Implements the migrator's {@code status} and {@code verify}. It only reads, and takes no lock.
 */
public final class Inspection {
  private Inspection() {}

  public static List<MigrationStatus> status(MigrationTarget target) throws SQLException {
    return target.compare(target.readUnlocked().rowsInForce()).entries().stream()
        .map(Entry::status)
        .toList();
  }

  public static Verification verify(MigrationTarget target) throws SQLException {
    return verify(target, target.readUnlocked());
  }

  static Verification verify(MigrationTarget target, HistoryState state) throws SQLException {
    HistoryComparison comparison = target.compare(state.rowsInForce());
    List<Difference> found = new ArrayList<>();
    comparison
        .gap()
        .map(
            gap ->
                new Reports.Misfit(
                    Kind.PENDING_MIGRATION, gap.nextKept().toString(), gap.toString()))
        .ifPresent(found::add);
    add(found, comparison.in(State.EDITED), Kind.EDITED_MIGRATION, " changed after it was applied");
    add(found, comparison.in(State.OUT_OF_ORDER), Kind.PENDING_MIGRATION, " has not been applied");
    comparison.in(State.INTERRUPTED).stream()
        .filter(entry -> entry.known() == null && entry.row().checksum().isEmpty())
        .forEach(
            inCode -> add(found, List.of(inCode), Kind.INTERRUPTED_MIGRATION, " has not finished"));
    // Spring Boot runs its scripts at every start and keeps no history, so only the tables can
    // tell.
    boolean unrecorded =
        !state.hasHistory()
            && !state.userTables().isEmpty()
            && target.schema().tools().contains(Tool.SPRING_BOOT.title());
    for (Entry entry : unrecorded ? List.<Entry>of() : comparison.toApply(null)) {
      if (entry.state() == State.INTERRUPTED) {
        add(found, List.of(entry), Kind.INTERRUPTED_MIGRATION, " has not finished");
      } else {
        add(found, List.of(entry), Kind.PENDING_MIGRATION, " has not been applied");
      }
    }
    List<Table> tables = target.schema().tables().get();
    Bundle queries = target.options().queries();
    QueryNeeds needs =
        queries == null ? null : new QueryNeeds(queries, target.schema().dialect(), tables);
    for (Table table : tables) {
      Optional<LiveTable> live = target.backend().describe(table);
      found.addAll(new TableComparison(table, target.schema().dialect(), needs).with(live));
    }
    return new Reports.Verdict(List.copyOf(found));
  }

  private static void add(List<Difference> found, List<Entry> entries, Kind kind, String what) {
    entries.forEach(
        entry -> found.add(new Reports.Misfit(kind, entry.script(), entry.script() + what)));
  }
}
