package dev.querybundle.internal.migration;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.migration.HistoryRow.State;
import dev.querybundle.internal.script.Checksum;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.Table;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads each tool's history table, and finds the migration that each row stands for.
 *
 * @param tables those beside our history
 */
record ToolTables(Backend backend, List<String> tables, MigrationSet migrations) {
  /**
   * What a tool records of a migration.
   *
   * @param key a version or a name, as the tool writes it
   * @param digest of the file, in hex; empty if the tool keeps none
   */
  private record Applied(String key, String digest, boolean finished, String time) {
    static Applied read(ResultSet row) throws SQLException {
      Object digest = row.getObject(2);
      return new Applied(
          OneOffSql.orEmpty(row.getString(1)),
          digest instanceof byte[] bytes
              ? HexFormat.of().formatHex(bytes)
              : Objects.toString(digest, ""),
          row.getBoolean(3),
          OneOffSql.orEmpty(row.getString(4)));
    }
  }

  /** None if the database lacks the tool's table. */
  List<HistoryRow> rowsOf(Tool tool) throws SQLException {
    return switch (tool) {
      case FLYWAY ->
          tables.contains(tool.table()) ? FlywayHistory.read(backend, migrations) : List.of();
      case DIESEL ->
          byKey(
              tool,
              read(tool, "SELECT version, '', true, run_on FROM %s"),
              ToolTables::dieselVersion);
      case SQLX ->
          byVersion(tool, read(tool, "SELECT version, checksum, success, installed_on FROM %s"));
      case GOOSE -> goose();
      case SQL_MIGRATE ->
          byKey(tool, read(tool, "SELECT id, '', true, applied_at FROM %s"), Migration::script);
      case GOLANG_MIGRATE ->
          columnsOf(tool).containsAll(List.of("version", "dirty")) ? golangMigrate() : List.of();
      case DBMATE -> columnsOf(tool).contains("dirty") ? List.of() : versionsAlone(tool);
      case SUPABASE -> versionsAlone(tool);
      case PRISMA ->
          byKey(
              tool,
              read(
                  tool,
                  "SELECT migration_name, checksum, finished_at IS NOT NULL, finished_at FROM %s WHERE rolled_back_at IS NULL ORDER BY started_at"),
              ToolTables::folderOf);
      case DRIZZLE -> drizzle();
      case SPRING_BOOT, LIQUIBASE -> List.of();
    };
  }

  /** Its table is a log, which starts with a row for version 0. */
  private List<HistoryRow> goose() throws SQLException {
    List<Applied> applied =
        read(
            Tool.GOOSE,
            "SELECT version_id, '', true, tstamp FROM %1$s WHERE is_applied AND version_id > 0 AND id IN (SELECT max(id) FROM %1$s GROUP BY version_id)");
    Version newest =
        versioned().stream()
            .map(each -> Version.of(each.version()))
            .max(Comparator.naturalOrder())
            .orElse(Version.of("0"));
    // An earlier version with no script is a migration in Go.
    return byVersion(Tool.GOOSE, applied).stream()
        .map(
            row ->
                row.checksum().equals(Tool.GOOSE.title()) && newest.isAfter(row.version())
                    ? new HistoryRow(
                        row.id(),
                        "",
                        row.script(),
                        "",
                        row.state(),
                        row.changedAt(),
                        row.progress())
                    : row)
        .toList();
  }

  /** Its one row holds the latest version, and stands for every earlier one. */
  private List<HistoryRow> golangMigrate() throws SQLException {
    List<Applied> all = new ArrayList<>();
    for (Applied latest :
        read(Tool.GOLANG_MIGRATE, "SELECT version, '', NOT dirty, '' FROM %s WHERE version >= 0")) {
      Version reached = ForeignHistory.versionOf(latest.key, Tool.GOLANG_MIGRATE);
      versioned().stream()
          .filter(each -> reached.isAfter(Version.of(each.version())))
          .forEach(each -> all.add(new Applied(each.version(), "", true, "")));
      all.add(latest);
    }
    return byVersion(Tool.GOLANG_MIGRATE, all);
  }

  /** Many home-made migrators use this table's name too, with contents of their own. */
  private List<HistoryRow> versionsAlone(Tool tool) throws SQLException {
    List<Applied> applied =
        columnsOf(tool).contains("version")
            ? read(tool, "SELECT version, '', true, '' FROM %s")
            : List.of();
    return applied.stream().allMatch(each -> each.key.matches("\\d+"))
        ? byVersion(tool, applied)
        : List.of();
  }

  /** It records no name, so a row with no file of its digest is the edited one at its position. */
  private List<HistoryRow> drizzle() throws SQLException {
    List<Applied> applied =
        read(Tool.DRIZZLE, "SELECT created_at, hash, true, created_at FROM %s ORDER BY created_at");
    if (applied.isEmpty()) {
      return List.of();
    }
    List<Migration> all = versioned();
    Map<String, List<Migration>> byDigest = new HashMap<>();
    for (Migration each : all) {
      Checksum.ofBytes("SHA-256", each.up().get())
          .forEach(
              digest -> byDigest.computeIfAbsent(digest, unused -> new ArrayList<>()).add(each));
    }
    Set<Migration> taken = new HashSet<>();
    List<Optional<Migration>> matches = new ArrayList<>();
    for (Applied each : applied) {
      matches.add(
          byDigest.getOrDefault(each.digest, List.of()).stream().filter(taken::add).findFirst());
    }
    List<HistoryRow> rows = new ArrayList<>();
    for (int i = 0; i < applied.size(); i++) {
      Optional<Migration> atPosition =
          i < all.size() && !taken.contains(all.get(i))
              ? Optional.of(all.get(i))
              : Optional.empty();
      rows.add(row(Tool.DRIZZLE, applied.get(i), matches.get(i).or(() -> atPosition).orElse(null)));
    }
    return rows;
  }

  private List<HistoryRow> byVersion(Tool tool, List<Applied> applied) {
    List<Applied> plain =
        applied.stream()
            .map(
                each ->
                    new Applied(
                        ForeignHistory.versionOf(each.key, tool).toString(),
                        each.digest,
                        each.finished,
                        each.time))
            .toList();
    return byKey(tool, plain, migration -> Version.of(migration.version()).toString());
  }

  private List<HistoryRow> byKey(
      Tool tool, List<Applied> applied, Function<Migration, String> key) {
    if (applied.isEmpty()) {
      return List.of();
    }
    Map<String, Migration> ours = new HashMap<>();
    versioned().forEach(migration -> ours.put(key.apply(migration), migration));
    Map<String, HistoryRow> rows = new LinkedHashMap<>();
    for (Applied each : applied) {
      Migration known = ours.get(each.key);
      HistoryRow row = row(tool, each, known);
      // A name that we lack may share its version with a migration that we have.
      if (known != null) {
        rows.put(row.id(), row);
      } else {
        rows.putIfAbsent(row.id(), row);
      }
    }
    return List.copyOf(rows.values());
  }

  private static HistoryRow row(Tool tool, Applied applied, @Nullable Migration known) {
    State state = applied.finished ? State.ADOPTED : State.APPLYING;
    Instant time = ForeignHistory.instant(applied.time);
    String foreign = Names.lower(tool.title());
    if (known == null) {
      String version =
          tool == Tool.DIESEL
              ? dieselNumbers(applied.key)
              : applied.key.replaceFirst("(?s)^(\\d+).*", "$1");
      return new HistoryRow(
          "V" + ForeignHistory.versionOf(version, tool),
          "",
          applied.key,
          foreign,
          state,
          time,
          PartialProgress.NONE);
    }
    String checksum =
        applied.digest.isEmpty() || isDigestOf(known, applied.digest, tool)
            ? known.checksum()
            : foreign;
    return new HistoryRow(
        HistoryRow.idOf(known),
        known.description(),
        known.script(),
        checksum,
        state,
        time,
        PartialProgress.NONE);
  }

  /** Early versions of Prisma wrote each byte without its leading zero. */
  private static boolean isDigestOf(Migration migration, String digest, Tool tool) {
    return Checksum.ofBytes(tool == Tool.SQLX ? "SHA-384" : "SHA-256", migration.up().get())
        .stream()
        .anyMatch(
            each -> each.equals(digest) || each.replaceAll("0(.)|(..)", "$1$2").equals(digest));
  }

  /** Diesel writes a folder's name up to its first underscore, without the dashes. */
  private static String dieselVersion(Migration migration) {
    String folder = folderOf(migration);
    return migration.script().matches("(?is).*/up\\.sql")
        ? folder.split("_", 2)[0].replaceAll("[-.]", "")
        : migration.version().replace(".", "");
  }

  /** Diesel's counter follows the timestamp's 14 digits. */
  private static String dieselNumbers(String recorded) {
    return recorded.replaceFirst(
        "^(\\d{4})(\\d\\d)(\\d\\d)(\\d{6})(\\p{XDigit}{4})$", "$1-$2-$3-$4-$5");
  }

  private static String folderOf(Migration migration) {
    return migration.script().replaceFirst("(?s)^(?:.*/)?([^/]*)/[^/]*$", "$1");
  }

  private List<Migration> versioned() {
    return migrations.all().stream()
        .filter(each -> each.role() == Migration.Role.VERSIONED)
        .toList();
  }

  private List<Applied> read(Tool tool, String query) throws SQLException {
    if (columnsOf(tool).isEmpty()) {
      return List.of();
    }
    String table =
        schemaOf(tool).isEmpty()
            ? backend.qualified(tool.table())
            : schemaOf(tool) + "." + tool.table();
    return backend.session().list(query.formatted(table), Applied::read);
  }

  private List<String> columnsOf(Tool tool) throws SQLException {
    if (schemaOf(tool).isEmpty() && (tool == Tool.SUPABASE || !tables.contains(tool.table()))) {
      return List.of();
    }
    return backend.describe(Table.of(schemaOf(tool), tool.table())).stream()
        .flatMap(table -> table.fields().stream())
        .map(Table.Field::name)
        .toList();
  }

  /** Empty for a tool that keeps its table beside the application's. */
  private String schemaOf(Tool tool) {
    return switch (migrations.schema().dialect()) {
      case SQLITE -> "";
      case POSTGRESQL ->
          tool == Tool.DRIZZLE ? "drizzle" : tool == Tool.SUPABASE ? "supabase_migrations" : "";
    };
  }
}
