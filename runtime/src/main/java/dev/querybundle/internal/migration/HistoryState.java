package dev.querybundle.internal.migration;

import dev.querybundle.internal.migration.HistoryComparison.Entry;
import dev.querybundle.migration.MigrationStatus.State;
import dev.querybundle.spi.SchemaDefinition;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A database's migration history, as read at one moment.
 *
 * @param rows of our history, the reverted ones included
 * @param userTables the tables that belong to no migration tool
 */
record HistoryState(
    boolean hasHistory,
    List<HistoryRow> rows,
    Optional<ForeignHistory> foreign,
    List<String> userTables) {
  private static final Set<String> HISTORIES =
      Set.of(History.TABLE, ForeignHistory.FLYWAY, ForeignHistory.DIESEL);

  static HistoryState read(Backend backend, SchemaDefinition schema) throws SQLException {
    List<String> tables = backend.tables();
    boolean hasHistory = tables.contains(History.TABLE);
    List<String> userTables = tables.stream().filter(table -> !HISTORIES.contains(table)).toList();
    if (!hasHistory && userTables.isEmpty()) {
      userTables = backend.tablesElsewhere(schema.tables().get());
    }
    return new HistoryState(
        hasHistory,
        hasHistory ? new History(backend).read() : List.of(),
        ForeignHistory.read(backend, tables, schema.migrations()),
        userTables);
  }

  /** Our rows, or the other tool's while it manages the database. */
  List<HistoryRow> rowsInForce() {
    return rows.isEmpty() ? foreign.map(ForeignHistory::rows).orElse(rows) : rows;
  }

  /** What the other tool has recorded and we have not, as before a take-over. */
  List<HistoryRow> notTakenOver() {
    Set<String> ids = Set.copyOf(rows.stream().map(HistoryRow::id).toList());
    return foreign.stream()
        .flatMap(history -> history.rows().stream())
        .filter(row -> !ids.contains(row.id()))
        .toList();
  }

  boolean isUnfinished() {
    return rows.stream().anyMatch(HistoryRow::isUnfinished);
  }

  /** Throws unless our history tells the whole of the database's past. */
  void requireOurs(HistoryComparison comparison) {
    if (foreign.isPresent()) {
      // The other tool may have gone on after a take-over; then a script would run twice.
      List<String> theirs = notTakenOver().stream().map(HistoryRow::id).toList();
      if (rows.isEmpty()
          || comparison.in(State.PENDING).stream()
              .filter(Entry::hasVersion)
              .anyMatch(entry -> theirs.contains(HistoryRow.idOf(entry.migration())))) {
        throw MigrationErrors.managedBy(foreign.get().tool());
      }
    }
    if (!hasHistory && !userTables.isEmpty()) {
      throw MigrationErrors.noHistory(userTables);
    }
  }
}
