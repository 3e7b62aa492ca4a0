package dev.querybundle.internal.jsontext;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes compact JSON as UTF-8 and places the commas. Nothing reaches the stream until the buffer
 * is full or {@link #flush} is called. A failing stream gives an {@link UncheckedIOException}.
 */
public final class JsonOutput implements JsonSink {
  private static final int FIRST_BUFFER = 512;
  private static final int FULL_BUFFER = 8192;
  private static final int LONGEST_LONG = 20;

  /** Past this scale plain notation is mostly zeros. */
  private static final int LARGEST_PLAIN_SCALE = 1000;

  /** All the powers of ten that a long can hold. */
  private static final long[] TENS = LongStream.iterate(1, power -> 10 * power).limit(19).toArray();

  private static final byte[] NULL = ascii("null");
  private static final byte[] TRUE = ascii("true");
  private static final byte[] FALSE = ascii("false");

  private final @Nullable OutputStream out;
  private byte[] buffer = new byte[FIRST_BUFFER];
  private int size;
  private boolean afterValue;

  /** Writes to a stream. */
  public JsonOutput(OutputStream out) {
    this.out = out;
  }

  /** Collects the text, for {@link #text}. */
  public JsonOutput() {
    this.out = null;
  }

  static byte[] encodeKey(String name) {
    JsonOutput output = new JsonOutput();
    output.key(name);
    return Arrays.copyOf(output.buffer, output.size);
  }

  @Override
  public void startObject() {
    open('{');
  }

  @Override
  public void endObject() {
    close('}');
  }

  @Override
  public void startArray() {
    open('[');
  }

  @Override
  public void endArray() {
    close(']');
  }

  @Override
  public void key(JsonKey key) {
    literal(key.encoded());
    afterValue = false;
  }

  @Override
  public void key(String name) {
    string(name);
    put(':');
    afterValue = false;
  }

  @Override
  public void nullValue() {
    literal(NULL);
  }

  @Override
  public void bool(boolean value) {
    literal(value ? TRUE : FALSE);
  }

  @Override
  public void number(long value) {
    if (value == Long.MIN_VALUE) {
      literal(ascii(Long.toString(value)));
      return;
    }
    beginValue(LONGEST_LONG);
    if (value < 0) {
      buffer[size++] = '-';
    }
    digits(Math.abs(value));
  }

  @Override
  public void number(double value) {
    // Most stored doubles are short, like prices, and Double.toString is slow and allocates.
    double magnitude = Math.abs(value);
    long thousandths = (long) (magnitude * 1000 + 0.5);
    if (thousandths == 0 || magnitude >= 1e7 || thousandths / 1000.0 != magnitude) {
      literal(ascii(Double.toString(value)));
      return;
    }
    beginValue(LONGEST_LONG);
    if (value < 0) {
      buffer[size++] = '-';
    }
    digits(thousandths / 1000);
    buffer[size++] = '.';
    int fraction = (int) (thousandths % 1000);
    do {
      buffer[size++] = (byte) ('0' + fraction / 100);
      fraction = fraction % 100 * 10;
    } while (fraction != 0);
  }

  @Override
  public void number(BigDecimal value) {
    int scale = value.scale();
    if (scale > 0 && scale < TENS.length && value.precision() < TENS.length) {
      shortDecimal(value.scaleByPowerOfTen(scale).longValue(), scale);
      return;
    }
    boolean plain = value.scale() >= 0 && value.scale() <= LARGEST_PLAIN_SCALE;
    literal(ascii(plain ? value.toPlainString() : value.toString()));
  }

  @Override
  public void string(String value) {
    string(Utf8.encode(value));
  }

  @Override
  public void string(byte[] utf8) {
    beginValue(1);
    buffer[size++] = '"';
    escapeAll(utf8);
    put('"');
  }

  @Override
  public void json(String wellFormed) {
    literal(wellFormed.getBytes(StandardCharsets.UTF_8));
  }

  /** What was collected, if there is no stream. */
  public String text() {
    return new String(buffer, 0, size, StandardCharsets.UTF_8);
  }

  /** Hands the buffer to the stream, and flushes that. */
  public void flush() {
    if (out != null) {
      try {
        out.write(buffer, 0, size);
        size = 0;
        out.flush();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private void open(char bracket) {
    beginValue(1);
    buffer[size++] = (byte) bracket;
    afterValue = false;
  }

  private void close(char bracket) {
    put(bracket);
    afterValue = true;
  }

  private void literal(byte[] bytes) {
    beginValue(bytes.length);
    System.arraycopy(bytes, 0, buffer, size, bytes.length);
    size += bytes.length;
  }

  private void beginValue(int room) {
    reserve(room + 1);
    if (afterValue) {
      buffer[size++] = ',';
    }
    afterValue = true;
  }

  private void shortDecimal(long unscaled, int scale) {
    beginValue(LONGEST_LONG + 2);
    if (unscaled < 0) {
      buffer[size++] = '-';
    }
    digits(Math.abs(unscaled) / TENS[scale]);
    buffer[size++] = '.';
    lastDigits(Math.abs(unscaled), scale);
  }

  private void digits(long value) {
    int count = 1;
    while (count < TENS.length && value >= TENS[count]) {
      count++;
    }
    lastDigits(value, count);
  }

  private void lastDigits(long value, int count) {
    long rest = value;
    for (int at = size + count - 1; at >= size; at--) {
      buffer[at] = (byte) ('0' + rest % 10);
      rest /= 10;
    }
    size += count;
  }

  private void escapeAll(byte[] utf8) {
    int from = 0;
    int at = 0;
    while (at < utf8.length) {
      byte next = utf8[at];
      if (next >= ' ' && next != '"' && next != '\\') {
        at++;
      } else if (next >= 0) {
        copy(utf8, from, at);
        escape((char) next);
        from = ++at;
      } else {
        int length = Utf8.sequenceLength(utf8, at);
        if (length == 0) {
          // The JDK mends the rest just as reading the column as a String would.
          copy(utf8, from, at);
          String rest = new String(utf8, at, utf8.length - at, StandardCharsets.UTF_8);
          escapeAll(rest.getBytes(StandardCharsets.UTF_8));
          return;
        }
        at += length;
      }
    }
    copy(utf8, from, at);
  }

  private void escape(char character) {
    put('\\');
    int common = "\"\\\b\f\n\r\t".indexOf(character);
    if (common >= 0) {
      put("\"\\bfnrt".charAt(common));
      return;
    }
    put('u');
    for (int shift = 12; shift >= 0; shift -= 4) {
      put(Character.forDigit((character >> shift) & 0xF, 16));
    }
  }

  private void copy(byte[] bytes, int from, int to) {
    reserve(to - from);
    System.arraycopy(bytes, from, buffer, size, to - from);
    size += to - from;
  }

  private void put(char ascii) {
    reserve(1);
    buffer[size++] = (byte) ascii;
  }

  private void reserve(int room) {
    if (room > buffer.length - size) {
      makeRoom(room);
    }
  }

  private void makeRoom(int room) {
    if (out != null && buffer.length >= FULL_BUFFER) {
      try {
        out.write(buffer, 0, size);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      size = 0;
    }
    if (room > buffer.length - size) {
      int grown = Math.max(FULL_BUFFER, 2 * buffer.length);
      buffer = Arrays.copyOf(buffer, Math.max(grown, Math.addExact(size, room)));
    }
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }
}
