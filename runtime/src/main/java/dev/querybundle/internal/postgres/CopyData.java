package dev.querybundle.internal.postgres;

import dev.querybundle.Interval;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.postgresql.copy.CopyIn;

/** Rows in the binary format of COPY. */
final class CopyData {
  /** How a column's value is written. */
  enum Format {
    INT2,
    INT4,
    INT8,
    TEXT,
    JSONB,
    /** The form of the type that goes with the value's class. */
    OWN
  }

  private static final byte[] SIGNATURE = {'P', 'G', 'C', 'O', 'P', 'Y', '\n', -1, '\r', '\n', 0};
  private static final long DAYS_TO_2000 = 10_957;
  private static final long SECONDS_TO_2000 = DAYS_TO_2000 * 86_400;
  private static final int MESSAGE_BYTES = 1 << 14;
  private static final int NUMERIC_NEGATIVE = 0x4000;
  private static final long[] GROUP_UNITS = {1, 10_000, 100_000_000, 1_000_000_000_000L};

  private ByteBuffer buffer = ByteBuffer.allocate(2 * MESSAGE_BYTES);

  private CopyData() {}

  /**
   * Sends rows as they are encoded, so that the server works meanwhile. Returns how many: it stops
   * at a value that is better left to an insert, which knows how to take or refuse it.
   */
  static int send(
      CopyTarget target, List<Binding> bindings, List<@Nullable Object[]> rows, CopyIn copy)
      throws SQLException {
    CopyData data = new CopyData();
    data.buffer.put(SIGNATURE).putInt(0).putInt(0);
    int sent = 0;
    while (sent < rows.size() && data.putRow(target.formats(), bindings, rows.get(sent))) {
      sent++;
      if (data.buffer.position() >= MESSAGE_BYTES) {
        data.flushTo(copy);
      }
    }
    data.room(Short.BYTES).putShort((short) -1);
    data.flushTo(copy);
    return sent;
  }

  private void flushTo(CopyIn copy) throws SQLException {
    copy.writeToCopy(buffer.array(), 0, buffer.position());
    buffer.clear();
  }

  private boolean putRow(List<Format> formats, List<Binding> bindings, @Nullable Object[] values) {
    int start = buffer.position();
    room(Short.BYTES).putShort((short) bindings.size());
    for (int i = 0; i < bindings.size(); i++) {
      Object value = bindings.get(i).slot().valueIn(values);
      if (value == null) {
        room(Integer.BYTES).putInt(-1);
      } else if (!put(formats.get(i), value)) {
        buffer.position(start);
        return false;
      }
    }
    return true;
  }

  private boolean put(Format format, Object value) {
    if (value instanceof Long boxed) {
      long number = boxed;
      if (format == Format.INT2) {
        field(Short.BYTES).putShort((short) number);
        return number == (short) number;
      }
      if (format == Format.INT4) {
        field(Integer.BYTES).putInt((int) number);
        return number == (int) number;
      }
      field(Long.BYTES).putLong(number);
    } else if (value instanceof String text) {
      byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
      (format == Format.JSONB ? field(bytes.length + 1).put((byte) 1) : field(bytes.length))
          .put(bytes);
    } else if (value instanceof BigDecimal decimal) {
      putNumeric(decimal);
    } else if (value instanceof Double number) {
      field(Double.BYTES).putDouble(number);
    } else if (value instanceof Float number) {
      field(Float.BYTES).putFloat(number);
    } else if (value instanceof Boolean truth) {
      field(1).put((byte) (truth ? 1 : 0));
    } else if (value instanceof byte[] blob) {
      field(blob.length).put(blob);
    } else if (value instanceof UUID uuid) {
      field(2 * Long.BYTES)
          .putLong(uuid.getMostSignificantBits())
          .putLong(uuid.getLeastSignificantBits());
    } else {
      return PostgresText.infinityOf(value) == null && putTime(value);
    }
    return true;
  }

  private boolean putTime(Object value) {
    if (value instanceof LocalDate date) {
      field(Integer.BYTES).putInt((int) (date.toEpochDay() - DAYS_TO_2000));
    } else if (value instanceof LocalTime time) {
      // Rounded up, which makes 24:00 of LocalTime.MAX. No other time has nanoseconds left.
      field(Long.BYTES).putLong((time.toNanoOfDay() + 999) / 1000);
    } else if (value instanceof LocalDateTime timestamp) {
      return putTime(timestamp.toInstant(ZoneOffset.UTC));
    } else if (value instanceof Instant instant) {
      field(Long.BYTES).putLong(microsOf(instant.minusSeconds(SECONDS_TO_2000)));
    } else if (value instanceof Duration duration) {
      return putTime(Interval.of(duration));
    } else if (value instanceof Interval interval) {
      field(2 * Long.BYTES)
          .putLong(TimeUnit.MICROSECONDS.convert(interval.time()))
          .putInt(interval.days())
          .putInt(interval.months());
    } else {
      return false;
    }
    return true;
  }

  private static long microsOf(Instant instant) {
    return TimeUnit.MICROSECONDS.convert(Duration.between(Instant.EPOCH, instant));
  }

  /** Digits in base 10,000, aligned on the point; the server drops zeros at either end. */
  private void putNumeric(BigDecimal decimal) {
    int scale = Math.max(decimal.scale(), 0);
    int fractionGroups = (scale + 3) / 4;
    // With a negative scale, the precision would leave out the trailing zeros.
    BigDecimal whole =
        decimal.abs().movePointRight(4 * fractionGroups).setScale(0, RoundingMode.UNNECESSARY);
    int groups = (whole.precision() + 3) / 4;
    field(Short.BYTES * (4 + groups))
        .putShort((short) groups)
        .putShort((short) (groups - fractionGroups - 1))
        .putShort((short) (decimal.signum() < 0 ? NUMERIC_NEGATIVE : 0))
        .putShort((short) scale);
    if (groups <= GROUP_UNITS.length) {
      long digits = whole.longValue();
      for (int group = groups - 1; group >= 0; group--) {
        buffer.putShort((short) (digits / GROUP_UNITS[group] % 10_000));
      }
      return;
    }
    String digits = whole.toPlainString();
    for (int end = digits.length() - 4 * (groups - 1); end <= digits.length(); end += 4) {
      buffer.putShort((short) Integer.parseInt(digits, Math.max(0, end - 4), end, 10));
    }
  }

  private ByteBuffer field(int length) {
    return room(Integer.BYTES + length).putInt(length);
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      int capacity = Math.max(2 * buffer.capacity(), buffer.position() + bytes);
      buffer = ByteBuffer.allocate(capacity).put(buffer.flip());
    }
    return buffer;
  }
}
