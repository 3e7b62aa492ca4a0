package dev.querybundle.internal.run;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Background;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.InvalidValueException;
import dev.querybundle.internal.jdbc.ResultValues;
import dev.querybundle.internal.jdbc.Scalars;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Kind;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A queue of rows that were copied out of a result: the first in memory, the rest in a file. */
final class Spool implements ResultValues {
  private static final long MAX_BYTES = 256 << 10;
  private static final int BYTES_PER_VALUE = 24;

  /** An untyped column's value that the engine calls JSON. */
  record Json(@Nullable Object value) {}

  private final ColumnPositions layout;
  private final int width;
  private final Deque<@Nullable Object[]> memory = new ArrayDeque<>();
  private @Nullable Object[] current = {};
  private @Nullable SpoolFile file;
  private long bytes;

  Spool(ColumnPositions layout) {
    this.layout = layout;
    this.width = IntStream.range(0, layout.size()).map(layout::position).max().orElse(0);
  }

  /** Copies the current row. A value that does not fit its column fails only when it is read. */
  void add(ResultValues source) throws SQLException {
    @Nullable Object[] row = new Object[width];
    boolean full = isMemoryFull();
    for (int i = 0; i < layout.size(); i++) {
      int position = layout.position(i);
      if (position != ColumnPositions.ABSENT) {
        Column column = layout.column(i);
        try {
          Object value = source.read(position, column);
          bytes += sizeOf(value);
          boolean json = column.type().kind() == Kind.ANY && source.holdsJson(position);
          row[position - 1] = json ? new Json(value) : value;
        } catch (InvalidValueException e) {
          row[position - 1] = e;
        }
      }
    }
    bytes += BYTES_PER_VALUE;
    if (!full) {
      memory.add(row);
      return;
    }
    try {
      if (file == null) {
        file = new SpoolFile(width);
      }
      file.write(row);
    } catch (IOException e) {
      throw failed(e);
    }
  }

  private static long sizeOf(@Nullable Object value) {
    if (value instanceof String text) {
      return BYTES_PER_VALUE + 2L * text.length();
    }
    if (value instanceof byte[] blob) {
      return BYTES_PER_VALUE + (long) blob.length;
    }
    if (value instanceof BigDecimal decimal) {
      return BYTES_PER_VALUE + (long) decimal.precision();
    }
    return value instanceof Number || !(value instanceof List<?> items)
        ? BYTES_PER_VALUE
        : BYTES_PER_VALUE + items.stream().mapToLong(Spool::sizeOf).sum();
  }

  boolean isMemoryFull() {
    return bytes > MAX_BYTES;
  }

  /** Makes sure that the rows have been stored. None may follow if the memory was full. */
  void endOfRows() {
    try {
      if (file != null) {
        file.endWriting();
      }
    } catch (IOException e) {
      throw failed(e);
    }
  }

  boolean next() {
    try {
      @Nullable Object[] row = memory.isEmpty() && file != null ? file.read() : memory.poll();
      if (row != null) {
        current = row;
      }
      return row != null;
    } catch (IOException e) {
      throw failed(e);
    }
  }

  private QueryException failed(IOException cause) {
    return Failures.of(
        ErrorCode.OUTPUT_FAILED,
        layout.queryName(),
        "the stream's rows could not be kept in a temporary file; check java.io.tmpdir",
        cause);
  }

  void close() {
    memory.clear();
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      Background.log("A stream's temporary file could not be closed", e);
    }
  }

  @Override
  public @Nullable Object read(int position, Column column) throws InvalidValueException {
    return valueAt(position);
  }

  private @Nullable Object valueAt(int position) throws InvalidValueException {
    Object value = current[position - 1];
    if (value instanceof InvalidValueException unfit) {
      throw unfit;
    }
    return value instanceof Json json ? json.value() : value;
  }

  @Override
  public long readLong(int position, Column column) throws InvalidValueException {
    return ((Number) Scalars.present(valueAt(position))).longValue();
  }

  @Override
  public double readDouble(int position, Column column) throws InvalidValueException {
    return ((Number) Scalars.present(valueAt(position))).doubleValue();
  }

  @Override
  public byte @Nullable [] readUtf8(int position) throws InvalidValueException {
    return valueAt(position) instanceof String text ? text.getBytes(StandardCharsets.UTF_8) : null;
  }

  @Override
  public boolean holdsJson(int position) {
    return current[position - 1] instanceof Json;
  }
}
