package dev.querybundle.processor.schema;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.ScriptStatement;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The files of a new migration, by their paths inside its folder.
 *
 * @param down null if that has no file of its own
 * @param mark how a section's comment starts; empty if the file has no sections
 * @param settings the files that tell its tool to start no transaction; empty if a comment does
 */
public record MigrationFiles(
    String up, @Nullable String down, String mark, Map<String, String> settings) {
  static final String GOOSE = "+goose ";
  static final String SQL_MIGRATE = "+migrate ";
  static final String DBMATE = "migrate:";

  private static final List<String> CLOCKS =
      List.of(
          DieselLayout.CLOCK,
          "uuuuMMddHHmmss",
          "uuuuMMddHHmm",
          "uuuu.MM.dd.HH.mm.ss",
          "uuuu_MM_dd_HHmmss",
          "uuuuMMdd",
          "uuuu-MM-dd");

  private static final Pattern LAST_NUMBER = Pattern.compile("\\d+$");

  static MigrationFiles pair(String up, String down) {
    return new MigrationFiles(up, down, "", Map.of());
  }

  MigrationFiles withSettings(Map<String, String> files) {
    return new MigrationFiles(up, down, mark, new TreeMap<>(files));
  }

  /**
   * Named as the latest migration of all these schemas is; empty if its layout has no next name.
   */
  public static Optional<MigrationFiles> after(
      List<SchemaScripts> schemas, String name, Instant now) {
    LocalDateTime time = LocalDateTime.ofInstant(now, ZoneOffset.UTC);
    return schemas.stream()
        .flatMap(schema -> schema.latest().stream())
        .max(MigrationSource.BY_SORT_KEY)
        .map(latest -> latest.layout.after(latest, name, time))
        .orElseGet(() -> Optional.of(DieselLayout.first(name, time)));
  }

  /** Whether the layout has a place for a down script. */
  public boolean keepsDown() {
    return down != null || !mark.isEmpty();
  }

  /** Whether its tool sends each statement by itself, as CONCURRENTLY needs. */
  public boolean isRunByStatement() {
    return mark.equals(GOOSE)
        || mark.equals(SQL_MIGRATE)
        || settings.containsKey(up + FlywayLayout.SETTINGS);
  }

  /**
   * Each file's text by its path.
   *
   * @param transactional false to mark the scripts as running outside a transaction
   */
  public Map<String, String> holding(
      String upScript, String downScript, boolean transactional, Dialect dialect) {
    String head =
        transactional || !settings.isEmpty()
            ? ""
            : switch (mark) {
              case "" -> "-- no-transaction\n";
              case GOOSE -> "-- +goose NO TRANSACTION\n";
              default -> "";
            };
    Map<String, String> files = new LinkedHashMap<>();
    files.put(
        up,
        head
            + (mark.isEmpty()
                ? upScript
                : section("Up", upScript, transactional, dialect)
                    + "\n"
                    + section("Down", downScript, transactional, dialect)));
    if (down != null) {
      files.put(down, head + downScript);
    }
    if (!transactional) {
      files.putAll(settings);
    }
    return files;
  }

  private String section(String direction, String script, boolean transactional, Dialect dialect) {
    if (mark.equals(DBMATE)) {
      return "-- "
          + mark
          + Names.lower(direction)
          + (transactional ? "\n" : " transaction:false\n")
          + script;
    }
    StringBuilder text = new StringBuilder(script);
    // goose and sql-migrate end a statement at any line that ends in a semicolon.
    List<ScriptStatement> nested =
        ScriptStatement.split(script, dialect).stream()
            .filter(each -> each.sql().contains(";"))
            .toList();
    if (transactional && !nested.isEmpty()) {
      enclose(text, 0, script.length());
    } else {
      // What is enclosed is sent at once, and so would be one transaction.
      for (int i = nested.size() - 1; i >= 0; i--) {
        int start = nested.get(i).start();
        enclose(text, start, script.indexOf('\n', start + nested.get(i).sql().length()) + 1);
      }
    }
    String option = transactional || mark.equals(GOOSE) ? "" : " notransaction";
    return "-- " + mark + direction + option + "\n" + text;
  }

  private void enclose(StringBuilder text, int start, int end) {
    text.insert(end, "-- " + mark + "StatementEnd\n")
        .insert(start, "-- " + mark + "StatementBegin\n");
  }

  /** The name that a person knows a script's migration by. */
  public static String shortName(String script) {
    return MigrationLayout.all().stream()
        .map(layout -> layout.shortName(script))
        .min(Comparator.comparing(String::length))
        .orElse(script);
  }

  /** A later version of the same form, even if the clock has not moved on. */
  static String nextVersion(String version, LocalDateTime now) {
    String stamp =
        version.matches("\\d{4}-\\d\\d-\\d\\d-\\d{6}-\\p{XDigit}{4}")
            ? version.substring(0, 17)
            : version;
    for (String clock : CLOCKS) {
      try {
        LocalDateTime earliest =
            clock.endsWith("dd")
                ? LocalDate.parse(stamp, format(clock)).plusDays(1).atStartOfDay()
                : LocalDateTime.parse(stamp, format(clock))
                    .plusSeconds(clock.endsWith("ss") ? 1 : 60);
        if (stamp.startsWith("20")) {
          String suffix = stamp.equals(version) ? "" : "-0000";
          return (now.isBefore(earliest) ? earliest : now).format(format(clock)) + suffix;
        }
      } catch (DateTimeParseException otherForm) {
        // The next form may fit, and else it is a plain number.
      }
    }
    return LAST_NUMBER
        .matcher(stamp)
        .replaceFirst(
            number -> {
              String digits = new BigInteger(number.group()).add(BigInteger.ONE).toString();
              return "0".repeat(Math.max(0, number.group().length() - digits.length())) + digits;
            });
  }

  private static DateTimeFormatter format(String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ROOT);
  }
}
