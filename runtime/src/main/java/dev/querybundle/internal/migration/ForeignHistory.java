package dev.querybundle.internal.migration;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.migration.HistoryRow.State;
import dev.querybundle.internal.script.Checksum;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.Migration.Role;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Flyway's or Diesel's history, as rows of ours.
 *
 * @param tool its name, for messages
 */
record ForeignHistory(String tool, List<HistoryRow> rows) {
  static final String FLYWAY = "flyway_schema_history";
  static final String DIESEL = "__diesel_schema_migrations";

  /** The other tool's history, if there is one that records anything. */
  static Optional<ForeignHistory> read(
      Backend backend, List<String> tables, List<Migration> migrations) throws SQLException {
    List<HistoryRow> flyway = tables.contains(FLYWAY) ? flyway(backend, migrations) : List.of();
    if (!flyway.isEmpty()) {
      return Optional.of(new ForeignHistory("Flyway", flyway));
    }
    List<HistoryRow> diesel = tables.contains(DIESEL) ? diesel(backend, migrations) : List.of();
    return diesel.isEmpty() ? Optional.empty() : Optional.of(new ForeignHistory("Diesel", diesel));
  }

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
      return (type.endsWith("BASELINE") ? "B" : "V") + versionOf(version, FLYWAY);
    }
  }

  private static List<HistoryRow> flyway(Backend backend, List<Migration> migrations)
      throws SQLException {
    Map<String, FlywayRow> latest = new LinkedHashMap<>();
    String sql = "SELECT * FROM " + backend.qualified(FLYWAY) + " ORDER BY installed_rank";
    for (FlywayRow row : backend.session().list(sql, FlywayRow::read)) {
      if (row.success && (row.type.equals("DELETE") || row.type.startsWith("UNDO_"))) {
        latest.remove(row.id());
      } else if (!row.type.equals("SCHEMA")) {
        latest.put(row.id(), row);
      }
    }
    Map<String, Migration> ours = new HashMap<>();
    migrations.forEach(migration -> ours.put(HistoryRow.idOf(migration), migration));
    List<HistoryRow> rows = new ArrayList<>();
    latest.forEach(
        (id, row) ->
            rows.add(
                new HistoryRow(
                    id,
                    row.description,
                    row.script,
                    checksum(row, ours.get(id)),
                    row.success ? State.ADOPTED : State.APPLYING,
                    instant(row.installedOn),
                    PartialProgress.NONE)));
    return rows;
  }

  private static String checksum(FlywayRow row, @Nullable Migration ours) {
    if (!row.type.startsWith("SQL")) {
      // A baseline's marker, or a migration in Java.
      return "";
    }
    return ours != null && Checksum.flyway(ours.up().get()).equals(row.checksum)
        ? ours.checksum()
        : "flyway:" + row.checksum;
  }

  /** Diesel keeps no checksums, and writes a version without its punctuation. */
  private static List<HistoryRow> diesel(Backend backend, List<Migration> migrations)
      throws SQLException {
    Map<String, Migration> ours = new HashMap<>();
    migrations.stream()
        .filter(migration -> migration.role() == Role.VERSIONED)
        .forEach(migration -> ours.put(migration.version().replace(".", ""), migration));
    return backend
        .session()
        .list(
            "SELECT version, run_on FROM " + backend.qualified(DIESEL),
            row -> {
              // Diesel's counter follows the timestamp's 14 digits.
              String version = row.getString(1).replaceFirst("^(\\d{14})(\\d{4})$", "$1.$2");
              Migration known = ours.get(version.replace(".", ""));
              return new HistoryRow(
                  known == null ? "V" + versionOf(version, DIESEL) : HistoryRow.idOf(known),
                  known == null ? "" : known.description(),
                  known == null ? version : known.script(),
                  known == null ? "diesel" : known.checksum(),
                  State.ADOPTED,
                  instant(OneOffSql.orEmpty(row.getString(2))),
                  PartialProgress.NONE);
            });
  }

  private static Version versionOf(String text, String table) {
    return Version.parse(text)
        .orElseThrow(
            () ->
                MigrationErrors.refused(
                    table
                        + " holds the version \""
                        + text
                        + "\", which is not a number; correct"
                        + " that row"));
  }

  /** Neither tool records its time zone, so this takes the time for UTC. */
  private static @Nullable Instant instant(String timestamp) {
    try {
      return LocalDateTime.parse(timestamp.replace(' ', 'T')).toInstant(ZoneOffset.UTC);
    } catch (DateTimeParseException e) {
      return null;
    }
  }
}
