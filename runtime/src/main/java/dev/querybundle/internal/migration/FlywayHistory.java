package dev.querybundle.internal.migration;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.migration.HistoryRow.State;
import dev.querybundle.internal.script.Checksum;
import dev.querybundle.internal.script.Placeholders;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.spi.Migration;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads Flyway's history table, which is a log of all that it did. */
final class FlywayHistory {
  /** Their values at the time of Flyway's run cannot be known now. */
  private static final Set<String> PASSING =
      Set.of("flyway:timestamp", "flyway:user", "flyway:workingdirectory", "flyway:environment");

  private FlywayHistory() {}

  private record FlywayRow(
      String version,
      String description,
      String type,
      String script,
      String checksum,
      String installedOn,
      boolean success) {
    static FlywayRow read(ResultSet row) throws SQLException {
      return new FlywayRow(
          OneOffSql.orEmpty(row.getString("version")),
          row.getString("description"),
          row.getString("type"),
          row.getString("script"),
          OneOffSql.orEmpty(row.getString("checksum")),
          row.getString("installed_on"),
          row.getBoolean("success"));
    }

    String id() {
      if (version.isEmpty()) {
        return "R" + description;
      }
      return (type.endsWith("BASELINE") ? "B" : "V")
          + ForeignHistory.versionOf(version, Tool.FLYWAY);
    }
  }

  static List<HistoryRow> read(Backend backend, MigrationSet migrations) throws SQLException {
    Map<String, FlywayRow> latest = new LinkedHashMap<>();
    String sql =
        "SELECT * FROM " + backend.qualified(Tool.FLYWAY.table()) + " ORDER BY installed_rank";
    for (FlywayRow row : backend.session().list(sql, FlywayRow::read)) {
      if (row.success && (row.type.equals("DELETE") || row.type.startsWith("UNDO_"))) {
        latest.remove(row.id());
      } else if (!row.type.equals("SCHEMA")) {
        latest.put(row.id(), row);
      }
    }
    Map<String, Migration> ours = new HashMap<>();
    migrations.all().forEach(migration -> ours.put(HistoryRow.idOf(migration), migration));
    List<HistoryRow> rows = new ArrayList<>();
    for (FlywayRow row : latest.values()) {
      rows.add(
          new HistoryRow(
              row.id(),
              row.description,
              row.script,
              checksum(row, ours.get(row.id()), migrations),
              row.success ? State.ADOPTED : State.APPLYING,
              ForeignHistory.instant(row.installedOn),
              PartialProgress.NONE));
    }
    return rows;
  }

  /** Flyway's tables, in any schema, that record one of these very scripts. */
  static List<String> tablesRecording(Backend backend, MigrationSet migrations)
      throws SQLException {
    List<String> found = new ArrayList<>();
    for (String table : backend.namesakes(Tool.FLYWAY.table())) {
      Set<String> recorded =
          Set.copyOf(backend.session().texts("SELECT script || ' ' || checksum FROM " + table));
      if (migrations.all().stream()
          .anyMatch(
              each -> recorded.contains(each.script() + " " + Checksum.flyway(each.up().get())))) {
        found.add(table);
      }
    }
    return found;
  }

  private static String checksum(FlywayRow row, @Nullable Migration ours, MigrationSet migrations)
      throws SQLException {
    if (!row.type.startsWith("SQL")) {
      // A baseline's marker, or a migration in Java.
      return "";
    }
    return ours != null && isSame(row, ours, migrations)
        ? ours.checksum()
        : "flyway:" + row.checksum;
  }

  /** Flyway takes a repeatable script's checksum after it has replaced the placeholders. */
  private static boolean isSame(FlywayRow row, Migration ours, MigrationSet migrations)
      throws SQLException {
    if (Checksum.flyway(ours.up().get()).equals(row.checksum)) {
      return true;
    }
    if (ours.role() != Migration.Role.REPEATABLE || !ours.rules().placeholders()) {
      return false;
    }
    String filled = migrations.values(ours).fill(ours.up().get());
    return Checksum.flyway(filled).equals(row.checksum)
        || !Placeholders.namesIn(filled).isEmpty()
        || Placeholders.namesIn(migrations.withGivenValues(ours)).stream()
            .map(Names::lower)
            .anyMatch(PASSING::contains);
  }
}
