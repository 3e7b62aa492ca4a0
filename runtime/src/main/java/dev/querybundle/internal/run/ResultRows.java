package dev.querybundle.internal.run;

import dev.querybundle.internal.jdbc.Cursor;
import dev.querybundle.internal.jdbc.InvalidValueException;
import dev.querybundle.internal.jdbc.ResultValues;
import dev.querybundle.internal.jdbc.Scalars;
import dev.querybundle.internal.render.Call;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.RowMapper;
import dev.querybundle.spi.Type;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The flat rows of a result, read straight from the driver unless they have been copied out. */
final class ResultRows extends TypedCells implements Rows, Cursor {
  /** Carries a driver's exception through a mapper. */
  static final class ReadFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ReadFailure(SQLException driverFailure) {
      super(driverFailure);
    }

    static Throwable unwrap(Throwable thrown) {
      return thrown instanceof ReadFailure ? Objects.requireNonNull(thrown.getCause()) : thrown;
    }
  }

  private final CommandRunner statements;
  private final Call call;
  private final ColumnPositions layout;
  private final @Nullable ResultValues live;
  private @Nullable ResultValues values;
  private @Nullable Spool spool;
  private @Nullable Exception laterFailure;
  private boolean onRow;
  private boolean detached;

  /** The result and its values are null for a statement that turned out to give no rows. */
  ResultRows(
      CommandRunner statements,
      Call call,
      @Nullable ResultSet result,
      @Nullable ResultValues values)
      throws SQLException {
    this.statements = statements;
    this.call = call;
    this.layout = ColumnPositions.of(call, result);
    this.live = values;
    this.values = values;
    if (values != null) {
      layout.showTo(values);
    }
  }

  @Override
  public boolean next() throws SQLException {
    if (spool != null) {
      if (spool.next()) {
        values = spool;
        return true;
      }
      close();
      values = live;
    }
    if (laterFailure instanceof SQLException driverFailure) {
      throw driverFailure;
    }
    if (laterFailure instanceof RuntimeException failure) {
      throw failure;
    }
    onRow = !detached && statements.advance();
    return onRow;
  }

  /** Copies all the rows out, so that they outlast the call; throws if any does not fit. */
  void detach() throws SQLException {
    Spool copy = new Spool(layout);
    spool = copy;
    while (statements.advance()) {
      for (int column = 0; column < layout.size(); column++) {
        // A nest's outer join gives nulls in columns that promise none.
        if (valueOf(column) == null && !layout.isNested()) {
          checkMayBeNull(column);
        }
      }
      copy.add(values());
    }
    copy.endOfRows();
    detached = true;
  }

  boolean isDetached() {
    return detached;
  }

  /** Copies the first rows out, which for most results is all of them. */
  void readAhead() {
    copyOut(FetchSizer.MAX_ROWS);
  }

  @Override
  public void readToEnd() {
    copyOut(Long.MAX_VALUE);
  }

  /** A failure waits for the consumer to reach it, since the caller may be another query. */
  private void copyOut(long most) {
    if (live == null) {
      return;
    }
    Spool copy = spool == null ? new Spool(layout) : spool;
    try {
      try {
        if (spool == null && onRow) {
          copy.add(live);
          onRow = copy.next();
          values = copy;
        }
        spool = copy;
        boolean more = true;
        for (long rows = 0;
            more && rows < most && (most == Long.MAX_VALUE || !copy.isMemoryFull());
            rows++) {
          more = statements.advance();
          if (more) {
            copy.add(live);
          }
        }
        if (!more) {
          statements.closeRows();
        }
      } finally {
        copy.endOfRows();
      }
    } catch (SQLException | RuntimeException e) {
      laterFailure = e;
      statements.discard(e);
    }
  }

  /** Frees the copied rows. */
  void close() {
    if (spool != null) {
      spool.close();
      spool = null;
    }
  }

  @Override
  public TypedCells current() {
    return this;
  }

  @Override
  ColumnPositions layout() {
    return layout;
  }

  @Override
  public <C> C converter(Class<C> type) {
    return call.converter(type);
  }

  private ResultValues values() {
    return Objects.requireNonNull(values);
  }

  @Override
  @Nullable Object valueOf(int index) {
    layout.noteRead(index);
    int position = layout.position(index);
    if (position == ColumnPositions.ABSENT) {
      return null;
    }
    Column column = layout.column(index);
    try {
      Object value = values().read(position, column);
      checkFits(column.type(), value);
      return value;
    } catch (InvalidValueException e) {
      throw mismatch(index, e);
    } catch (SQLException e) {
      throw new ReadFailure(e);
    }
  }

  private static void checkFits(Type type, @Nullable Object value) throws InvalidValueException {
    Type item = type.item();
    if (item != null && value instanceof List<?> items) {
      for (Object each : items) {
        checkFits(item, each);
      }
    } else if (type.javaClass() == Integer.class && value instanceof Long number) {
      Scalars.exactInt(number);
    } else if (value != null && type.refuses(value)) {
      throw new InvalidValueException("a label that was unknown at build time");
    }
  }

  @Override
  public int getInt(int column) {
    try {
      return Scalars.exactInt(getLong(column));
    } catch (InvalidValueException e) {
      throw mismatch(column, e);
    }
  }

  @Override
  public long getLong(int column) {
    try {
      return values().readLong(presentPosition(column), layout.column(column));
    } catch (InvalidValueException e) {
      throw mismatch(column, e);
    } catch (SQLException e) {
      throw new ReadFailure(e);
    }
  }

  @Override
  public double getDouble(int column) {
    try {
      return values().readDouble(presentPosition(column), layout.column(column));
    } catch (InvalidValueException e) {
      throw mismatch(column, e);
    } catch (SQLException e) {
      throw new ReadFailure(e);
    }
  }

  private int presentPosition(int column) throws InvalidValueException {
    layout.noteRead(column);
    int position = layout.position(column);
    if (position == ColumnPositions.ABSENT) {
      throw new InvalidValueException("nothing, since the result has no such column");
    }
    return position;
  }

  @Override
  public byte @Nullable [] getUtf8OrNull(int column) {
    Type type = layout.column(column).type();
    int position = layout.position(column);
    if (type.kind() != Kind.STRING
        || !type.labels().isEmpty()
        || position == ColumnPositions.ABSENT) {
      return super.getUtf8OrNull(column);
    }
    try {
      byte[] text = values().readUtf8(position);
      if (text == null) {
        checkMayBeNull(column);
      }
      return text;
    } catch (InvalidValueException e) {
      throw mismatch(column, e);
    } catch (SQLException e) {
      throw new ReadFailure(e);
    }
  }

  @Override
  public boolean holdsJson(int column) {
    int position = layout.position(column);
    try {
      return position != ColumnPositions.ABSENT
          && layout.column(column).type().kind() == Kind.ANY
          && values().holdsJson(position);
    } catch (SQLException e) {
      throw new ReadFailure(e);
    }
  }

  @Override
  public <C extends @Nullable Object> List<C> getChildren(int child, RowMapper<C> mapper) {
    throw notNested();
  }

  @Override
  public <C> @Nullable C getChildOrNull(int child, RowMapper<C> mapper) {
    throw notNested();
  }

  private IllegalStateException notNested() {
    return new IllegalStateException(layout.queryName() + " has no nested rows");
  }
}
