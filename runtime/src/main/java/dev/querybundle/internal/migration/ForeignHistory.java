package dev.querybundle.internal.migration;

import java.sql.SQLException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Another tool's history, as rows of ours. */
record ForeignHistory(Tool tool, List<HistoryRow> rows) {
  private static final Pattern TIMESTAMP =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)[ T]([\\d:.]+) ?(Z|[-+][\\d:]+)?.*");

  /** The other tool's history, if there is one that records anything. */
  static Optional<ForeignHistory> read(
      Backend backend, List<String> tables, MigrationSet migrations) throws SQLException {
    ToolTables reader = new ToolTables(backend, tables, migrations);
    List<ForeignHistory> found = new ArrayList<>();
    for (Tool tool : Tool.of(migrations.schema())) {
      List<HistoryRow> rows = reader.rowsOf(tool);
      if (!rows.isEmpty()) {
        found.add(new ForeignHistory(tool, rows));
      }
    }
    // A project that changed tools may have kept the old table, which stopped earlier.
    return migrations.schema().tools().isEmpty()
        ? found.stream().findFirst()
        : found.stream().max(Comparator.comparingLong(history -> history.countOf(migrations)));
  }

  private long countOf(MigrationSet migrations) {
    Set<String> ids = migrations.all().stream().map(HistoryRow::idOf).collect(Collectors.toSet());
    return rows.stream().filter(row -> ids.contains(row.id())).count();
  }

  static Version versionOf(String text, Tool tool) {
    return Version.parse(text)
        .orElseThrow(
            () ->
                MigrationErrors.refused(
                    tool.table()
                        + " holds the version \""
                        + text
                        + "\", which is not a number; correct that row"));
  }

  /** A time with no zone is taken for UTC, and a number for milliseconds since 1970. */
  static @Nullable Instant instant(String timestamp) {
    Matcher parts = TIMESTAMP.matcher(timestamp);
    try {
      return parts.matches()
          ? LocalDateTime.parse(parts.group(1) + "T" + parts.group(2))
              .toInstant(ZoneOffset.of(Objects.requireNonNullElse(parts.group(3), "Z")))
          : Instant.ofEpochMilli(Long.parseLong(timestamp));
    } catch (DateTimeException | NumberFormatException e) {
      return null;
    }
  }
}
