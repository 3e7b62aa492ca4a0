package dev.querybundle.processor.schema;

import dev.querybundle.internal.migration.Version;
import dev.querybundle.spi.Migration;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The paths of a new migration's scripts inside their folder, named as its latest one is. */
public record MigrationFiles(String up, String down) {

  private static final List<String> CLOCKS =
      List.of(
          DieselLayout.CLOCK,
          "uuuuMMddHHmmss",
          "uuuuMMddHHmm",
          "uuuu.MM.dd.HH.mm.ss",
          "uuuu_MM_dd_HHmmss");

  private static final Pattern LAST_NUMBER = Pattern.compile("\\d+$");

  public static MigrationFiles after(List<Migration> existing, String name, Instant now) {
    String latest =
        existing.stream()
            .filter(migration -> !migration.version().isEmpty())
            .max(Comparator.comparing(migration -> Version.of(migration.version())))
            .map(Migration::script)
            .orElse("");
    LocalDateTime time = LocalDateTime.ofInstant(now, ZoneOffset.UTC);
    return MigrationLayout.all().stream()
        .flatMap(layout -> layout.after(latest, name, time).stream())
        .findFirst()
        .orElseGet(() -> DieselLayout.files(time.format(format(DieselLayout.CLOCK)), name));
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
        version.matches("\\d{4}-\\d\\d-\\d\\d-\\d{6}-\\d{4}") ? version.substring(0, 17) : version;
    for (String clock : CLOCKS) {
      try {
        LocalDateTime last = LocalDateTime.parse(stamp, format(clock));
        LocalDateTime earliest = last.plusSeconds(clock.endsWith("ss") ? 1 : 60);
        if (stamp.startsWith("20")) {
          String suffix = stamp.equals(version) ? "" : "-0000";
          return (now.isBefore(earliest) ? earliest : now).format(format(clock)) + suffix;
        }
      } catch (DateTimeParseException otherForm) {
        // The next form may fit, and else it is a plain number.
      }
    }
    return LAST_NUMBER
        .matcher(version)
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
