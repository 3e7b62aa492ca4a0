package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.Scalars;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The server's own text for dates and timestamps, whichever way they were transferred. The driver's
 * text for the binary form goes by way of the JVM's time zone and calendar.
 */
final class TimeText {
  private static final Set<String> UTC = Set.of("UTC", "Etc/UTC", "GMT", "Etc/GMT");

  private TimeText() {}

  /** Whether a column of this type can be read here, in a session with this time zone. */
  static boolean covers(String type, @Nullable String timeZone) {
    return type.equals("date")
        || type.equals("timestamp")
        || (type.equals("timestamptz") && timeZone != null && UTC.contains(timeZone));
  }

  static @Nullable String read(ResultSet rows, int position, String type) throws SQLException {
    if (type.equals("date")) {
      LocalDate date = rows.getObject(position, LocalDate.class);
      return date == null ? null : PostgresText.of(date);
    }
    if (type.equals("timestamp")) {
      LocalDateTime timestamp = rows.getObject(position, LocalDateTime.class);
      return timestamp == null ? null : textOf(timestamp, "");
    }
    OffsetDateTime instant = rows.getObject(position, OffsetDateTime.class);
    if (instant == null) {
      return null;
    }
    boolean infinite = instant.equals(OffsetDateTime.MAX) || instant.equals(OffsetDateTime.MIN);
    return textOf(
        (infinite ? instant : instant.withOffsetSameInstant(ZoneOffset.UTC)).toLocalDateTime(),
        "+00");
  }

  private static String textOf(LocalDateTime timestamp, String offset) {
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
}
