package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.Scalars;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Values as PostgreSQL's input functions read them, whatever the session's settings. */
final class PostgresText {
  private PostgresText() {}

  static String of(Object value) {
    if (value instanceof String text) {
      return text;
    }
    String infinity = infinityOf(value);
    if (infinity != null) {
      return infinity;
    }
    if (value instanceof LocalDate date) {
      return dated(date, "");
    }
    if (value instanceof LocalDateTime timestamp) {
      return dated(timestamp.toLocalDate(), " " + Scalars.textOf(timestamp.toLocalTime()));
    }
    if (value instanceof Instant instant) {
      LocalDateTime utc = LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
      return dated(utc.toLocalDate(), " " + Scalars.textOf(utc.toLocalTime()) + "+00");
    }
    if (value instanceof LocalTime time) {
      return time.equals(LocalTime.MAX) ? "24:00:00" : Scalars.textOf(time);
    }
    if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    }
    if (value instanceof byte[] blob) {
      return "\\x" + HexFormat.of().formatHex(blob);
    }
    if (value instanceof List<?> items) {
      return arrayOf(items, ",");
    }
    // The rest, a Duration and an Interval among them, print as the server reads them.
    return value.toString();
  }

  static @Nullable String infinityOf(Object value) {
    if (value.equals(LocalDate.MAX)
        || value.equals(LocalDateTime.MAX)
        || value.equals(Instant.MAX)) {
      return "infinity";
    }
    if (value.equals(LocalDate.MIN)
        || value.equals(LocalDateTime.MIN)
        || value.equals(Instant.MIN)) {
      return "-infinity";
    }
    return null;
  }

  static String dated(LocalDate date, String time) {
    boolean beforeChrist = date.getYear() < 1;
    String year = String.valueOf(beforeChrist ? 1 - date.getYear() : date.getYear());
    String iso = date.toString();
    return "0".repeat(Math.max(0, 4 - year.length()))
        + year
        + iso.substring(iso.length() - "-01-01".length())
        + time
        + (beforeChrist ? " BC" : "");
  }

  static String arrayOf(List<?> items, String delimiter) {
    StringBuilder array = new StringBuilder("{");
    for (Object item : items) {
      array.append(array.length() == 1 ? "" : delimiter);
      if (item == null) {
        array.append("NULL");
      } else if (item instanceof List<?> inner) {
        array.append(arrayOf(inner, delimiter));
      } else {
        array.append('"').append(of(item).replace("\\", "\\\\").replace("\"", "\\\"")).append('"');
      }
    }
    return array.append('}').toString();
  }
}
