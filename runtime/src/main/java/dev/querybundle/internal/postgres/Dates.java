package dev.querybundle.internal.postgres;

import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads dates and timestamps. The driver parses a text that ends in BC as a date of our era and
 * then changes the era, which goes wrong around leap days: 5 BC was a leap year, and AD 5 was not.
 */
final class Dates {
  private static final Pattern BEFORE_CHRIST =
      Pattern.compile("(\\d+)-(\\d\\d)-(\\d\\d)(?: ([\\d:.]+)([-+][\\d:]+)?)? BC");

  private Dates() {}

  static @Nullable LocalDate date(ResultSet rows, int position) throws SQLException {
    OffsetDateTime ancient = beforeChrist(rows, position);
    return ancient != null ? ancient.toLocalDate() : rows.getObject(position, LocalDate.class);
  }

  static @Nullable LocalDateTime timestamp(ResultSet rows, int position) throws SQLException {
    OffsetDateTime ancient = beforeChrist(rows, position);
    return ancient != null
        ? ancient.toLocalDateTime()
        : rows.getObject(position, LocalDateTime.class);
  }

  static @Nullable OffsetDateTime withOffset(ResultSet rows, int position) throws SQLException {
    OffsetDateTime ancient = beforeChrist(rows, position);
    return ancient != null ? ancient : rows.getObject(position, OffsetDateTime.class);
  }

  /** Null for any other value, and for the binary form, which the driver reads rightly. */
  private static @Nullable OffsetDateTime beforeChrist(ResultSet rows, int position)
      throws SQLException {
    byte[] raw = rows.getBytes(position);
    if (raw == null || raw.length <= Long.BYTES || raw[raw.length - 1] != 'C') {
      return null;
    }
    Matcher text = BEFORE_CHRIST.matcher(new String(raw, StandardCharsets.US_ASCII));
    if (!text.matches()) {
      return null;
    }
    return OffsetDateTime.of(
        LocalDate.of(
            1 - Integer.parseInt(text.group(1)),
            Integer.parseInt(text.group(2)),
            Integer.parseInt(text.group(3))),
        text.group(4) == null ? LocalTime.MIDNIGHT : LocalTime.parse(text.group(4)),
        text.group(5) == null ? ZoneOffset.UTC : ZoneOffset.of(text.group(5)));
  }
}
