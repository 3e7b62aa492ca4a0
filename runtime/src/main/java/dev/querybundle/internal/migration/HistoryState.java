package dev.querybundle.internal.migration;

import dev.querybundle.internal.migration.HistoryComparison.Entry;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.migration.MigrationStatus.State;
import dev.querybundle.spi.SchemaDefinition;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A database's migration history, as read at one moment.
 *
 * @param rows of our history, the reverted ones included
 * @param userTables the tables that are neither a migration tool's nor assumed
 */
record HistoryState(
    boolean hasHistory,
    List<HistoryRow> rows,
    Optional<ForeignHistory> foreign,
    List<String> userTables) {

  static HistoryState read(Backend backend, MigrationSet migrations) throws SQLException {
    SchemaDefinition schema = migrations.schema();
    List<String> tables = backend.tables();
    boolean hasHistory = tables.contains(History.TABLE);
    List<String> userTables = unexplained(tables, schema);
    if (!hasHistory && userTables.isEmpty()) {
      userTables = unexplained(backend.tablesElsewhere(schema.tables().get()), schema);
    }
    if (!hasHistory && userTables.isEmpty() && !tables.contains(Tool.FLYWAY.table())) {
      userTables = FlywayHistory.tablesRecording(backend, migrations);
    }
    return new HistoryState(
        hasHistory,
        hasHistory ? new History(backend).read() : List.of(),
        ForeignHistory.read(backend, tables, migrations),
        userTables);
  }

  private static List<String> unexplained(List<String> tables, SchemaDefinition schema) {
    Set<String> explained = new HashSet<>(schema.assumed());
    explained.add(History.TABLE);
    Tool.of(schema).forEach(tool -> explained.add(tool.table()));
    return tables.stream()
        .filter(
            table -> !explained.contains(Names.lower(table.substring(table.lastIndexOf('.') + 1))))
        .toList();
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
        throw MigrationErrors.managedBy(foreign.get().tool().title());
      }
    }
    if (!hasHistory && !userTables.isEmpty()) {
      throw MigrationErrors.noHistory(userTables);
    }
  }
}
