package dev.querybundle.internal.run;

import dev.querybundle.Interval;
import dev.querybundle.internal.jdbc.InvalidValueException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Rows in a temporary file that only its owner can read. All are written, and then all read. */
final class SpoolFile {
  private static final int NULL = 0;
  private static final int LONG = 1;
  private static final int BLOB = 2;
  private static final int LIST = 3;
  private static final int JSON = 4;
  private static final int UNFIT = 5;
  private static final int FIRST_TEXT = 6;

  /** A class whose text, parsed, gives an equal value. */
  private record TextForm(Class<?> type, Function<String, Object> parse) {}

  private static final List<TextForm> TEXT_FORMS =
      List.of(
          new TextForm(String.class, text -> text),
          new TextForm(Double.class, Double::valueOf),
          new TextForm(Boolean.class, Boolean::valueOf),
          new TextForm(BigDecimal.class, BigDecimal::new),
          new TextForm(LocalDate.class, LocalDate::parse),
          new TextForm(LocalTime.class, LocalTime::parse),
          new TextForm(LocalDateTime.class, LocalDateTime::parse),
          new TextForm(Instant.class, Instant::parse),
          new TextForm(Duration.class, Duration::parse),
          new TextForm(Interval.class, Interval::parse),
          new TextForm(UUID.class, UUID::fromString));

  private final int width;
  private final File file;
  private final DataOutputStream out;
  private final DataInputStream in;
  private long rows;

  SpoolFile(int width) throws IOException {
    this.width = width;
    this.file = Files.createTempFile("querybundle", ".rows").toFile();
    // Not a channel, which an interrupt would close.
    this.out = new DataOutputStream(new BufferedOutputStream(new FileOutputStream(file)));
    this.in = new DataInputStream(new BufferedInputStream(new FileInputStream(file)));
    // Where an open file can be deleted, not even a crash leaves it behind.
    boolean unused = file.delete();
  }

  void write(@Nullable Object[] row) throws IOException {
    for (Object value : row) {
      writeValue(value);
    }
    rows++;
  }

  private void writeValue(@Nullable Object value) throws IOException {
    if (value == null) {
      out.write(NULL);
    } else if (value instanceof Long number) {
      out.write(LONG);
      out.writeLong(number);
    } else if (value instanceof byte[] blob) {
      writeBytes(BLOB, blob);
    } else if (value instanceof Spool.Json json) {
      out.write(JSON);
      writeValue(json.value());
    } else if (value instanceof InvalidValueException unfit) {
      writeBytes(UNFIT, unfit.description().getBytes(StandardCharsets.UTF_8));
    } else if (value instanceof List<?> items) {
      out.write(LIST);
      out.writeInt(items.size());
      for (Object item : items) {
        writeValue(item);
      }
    } else {
      int form = 0;
      while (!TEXT_FORMS.get(form).type().isInstance(value)) {
        form++;
      }
      writeBytes(FIRST_TEXT + form, value.toString().getBytes(StandardCharsets.UTF_8));
    }
  }

  private void writeBytes(int tag, byte[] bytes) throws IOException {
    out.write(tag);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  void endWriting() throws IOException {
    out.close();
  }

  /** Null after the last row. */
  @Nullable Object @Nullable [] read() throws IOException {
    if (rows == 0) {
      return null;
    }
    rows--;
    return readValues(width);
  }

  private @Nullable Object[] readValues(int count) throws IOException {
    @Nullable Object[] values = new Object[count];
    for (int i = 0; i < count; i++) {
      values[i] = readValue();
    }
    return values;
  }

  private @Nullable Object readValue() throws IOException {
    int tag = in.readUnsignedByte();
    return switch (tag) {
      case NULL -> null;
      case LONG -> (Object) in.readLong();
      case BLOB -> readBytes();
      case LIST -> Collections.unmodifiableList(Arrays.asList(readValues(in.readInt())));
      case JSON -> new Spool.Json(readValue());
      case UNFIT -> new InvalidValueException(new String(readBytes(), StandardCharsets.UTF_8));
      default ->
          TEXT_FORMS
              .get(tag - FIRST_TEXT)
              .parse()
              .apply(new String(readBytes(), StandardCharsets.UTF_8));
    };
  }

  private byte[] readBytes() throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return bytes;
  }

  void close() throws IOException {
    try (in) {
      out.close();
    } finally {
      Files.deleteIfExists(file.toPath());
    }
  }
}
