package dev.querybundle.internal.document;

import dev.querybundle.internal.jdbc.InvalidValueException;
import dev.querybundle.internal.sqlite.SqliteTimes;
import dev.querybundle.spi.Kind;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the dates and times of JSON: SQLite's, PostgreSQL's and those of ISO 8601. */
final class DocumentTimes {
  /** PostgreSQL may write a long year, an era, or an offset with seconds. */
  private static final Pattern RARE =
      Pattern.compile("(\\d{4,9})-(\\d\\d)-(\\d\\d)(?:T([\\d:.]+)([-+][\\d:]+)?)?( BC)?");

  private DocumentTimes() {}

  static Object read(String text, Kind kind) throws InvalidValueException {
    if (kind == Kind.TIME) {
      return text.equals("24:00:00") ? LocalTime.MAX : SqliteTimes.timeOf(text);
    }
    if (text.equals("infinity")) {
      return pick(kind, LocalDate.MAX, LocalDateTime.MAX, Instant.MAX);
    }
    if (text.equals("-infinity")) {
      return pick(kind, LocalDate.MIN, LocalDateTime.MIN, Instant.MIN);
    }
    if (text.startsWith("+") || text.startsWith("-")) {
      return kind == Kind.DATE
          ? LocalDate.parse(text)
          : kind == Kind.INSTANT ? Instant.parse(text) : LocalDateTime.parse(text);
    }
    try {
      return kind == Kind.DATE ? SqliteTimes.dateOf(text) : as(kind, SqliteTimes.timestampOf(text));
    } catch (InvalidValueException e) {
      Matcher parts = RARE.matcher(text);
      if (!parts.matches() || (kind == Kind.DATE && parts.group(4) != null)) {
        throw e;
      }
      return as(kind, inUtc(parts));
    }
  }

  private static LocalDateTime inUtc(Matcher parts) {
    int year = Integer.parseInt(parts.group(1));
    return LocalDate.of(
            parts.group(6) == null ? year : 1 - year,
            Integer.parseInt(parts.group(2)),
            Integer.parseInt(parts.group(3)))
        .atTime(parts.group(4) == null ? LocalTime.MIDNIGHT : LocalTime.parse(parts.group(4)))
        .minusSeconds(parts.group(5) == null ? 0 : ZoneOffset.of(parts.group(5)).getTotalSeconds());
  }

  private static Object as(Kind kind, LocalDateTime utc) {
    return pick(kind, utc.toLocalDate(), utc, utc.toInstant(ZoneOffset.UTC));
  }

  private static Object pick(Kind kind, LocalDate date, LocalDateTime timestamp, Instant instant) {
    return kind == Kind.DATE ? date : kind == Kind.INSTANT ? instant : timestamp;
  }
}
