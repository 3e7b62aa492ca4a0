package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.Scalars;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The server's own text for dates and timestamps, whichever way they were transferred. The driver's
 * text for the binary form goes by way of the JVM's time zone and calendar.
 */
final class TimeText {
  private static final Set<String> UTC = Set.of("UTC", "Etc/UTC", "GMT", "Etc/GMT");

  private TimeText() {}

  /** Whether a column of this type can be read here. */
  static boolean covers(String type, PostgresSession session) {
    return type.equals("date")
        || type.equals("timestamp")
        || (type.equals("timestamptz") && UTC.contains(session.reported("TimeZone")));
  }

  static @Nullable String read(ResultSet rows, int position, String type) throws SQLException {
    if (type.equals("date")) {
      LocalDate date = Dates.date(rows, position);
      return date == null ? null : PostgresText.of(date);
    }
    if (type.equals("timestamp")) {
      LocalDateTime timestamp = Dates.timestamp(rows, position);
      return timestamp == null ? null : textOf(timestamp, "");
    }
    OffsetDateTime instant = Dates.withOffset(rows, position);
    if (instant == null) {
      return null;
    }
    boolean infinite = instant.equals(OffsetDateTime.MAX) || instant.equals(OffsetDateTime.MIN);
    return textOf(
        (infinite ? instant : instant.withOffsetSameInstant(ZoneOffset.UTC)).toLocalDateTime(),
        "+00");
  }

  private static String textOf(LocalDateTime timestamp, String offset) {
    int year = timestamp.getYear();
    if (year >= 1000 && year <= 9999 && timestamp.get(ChronoField.NANO_OF_SECOND) == 0) {
      return commonText(timestamp).append(offset).toString();
    }
    String infinity = PostgresText.infinityOf(timestamp);
    if (infinity != null) {
      return infinity;
    }
    String time = Scalars.textOf(timestamp.toLocalTime());
    int end = time.length();
    while (end > "00:00:00".length() && time.charAt(end - 1) == '0') {
      end--;
    }
    return PostgresText.dated(timestamp.toLocalDate(), " " + time.substring(0, end) + offset);
  }

  /** A year of four digits and whole seconds, with no strings made on the way. */
  private static StringBuilder commonText(LocalDateTime timestamp) {
    StringBuilder text = new StringBuilder(24).append(timestamp.getYear());
    appendField(text, '-', timestamp.getMonthValue());
    appendField(text, '-', timestamp.getDayOfMonth());
    appendField(text, ' ', timestamp.getHour());
    appendField(text, ':', timestamp.getMinute());
    appendField(text, ':', timestamp.getSecond());
    return text;
  }

  private static void appendField(StringBuilder text, char separator, int twoDigits) {
    text.append(separator)
        .append((char) ('0' + twoDigits / 10))
        .append((char) ('0' + twoDigits % 10));
  }
}
