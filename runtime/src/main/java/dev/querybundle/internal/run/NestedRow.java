package dev.querybundle.internal.run;

import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.spi.Nest;
import dev.querybundle.spi.RowMapper;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One level's row, copied out of the result, with the children found for it so far. */
final class NestedRow extends TypedCells {
  private static final Siblings[] NO_CHILDREN = {};

  private final Nest level;
  private final ResultRows source;
  private final ColumnPositions layout;
  private final @Nullable Object[] values;
  private final @Nullable Object key;
  private final Siblings[] children;
  private @Nullable BitSet json;

  /**
   * @param first the value of its key's first column, which has been read already
   */
  NestedRow(Nest level, ResultRows flat, @Nullable Object first, @Nullable Object key) {
    this.level = level;
    this.source = flat;
    this.layout = flat.layout();
    this.key = key;
    this.values = new Object[layout.size()];
    int firstColumn = level.key().isEmpty() ? -1 : level.key().get(0);
    List<Integer> columns = level.columns();
    for (int i = 0; i < columns.size(); i++) {
      int column = columns.get(i);
      values[column] = column == firstColumn ? first : flat.valueOf(column);
      if (flat.holdsJson(column)) {
        json = json == null ? new BitSet() : json;
        json.set(column);
      }
    }
    this.children =
        level.children().isEmpty() ? NO_CHILDREN : new Siblings[level.children().size()];
    for (int i = 0; i < children.length; i++) {
      children[i] = new Siblings(level.children().get(i));
    }
  }

  @Nullable Object key() {
    return key;
  }

  /** Null too for a level that has no key. */
  static @Nullable Object firstOfKey(Nest level, ResultRows flat) {
    return level.key().isEmpty() ? null : flat.valueOf(level.key().get(0));
  }

  /** A value that is equal for flat rows which show the same row of this level. */
  static @Nullable Object keyOf(Nest level, ResultRows flat, @Nullable Object first) {
    if (level.key().size() < 2) {
      return comparable(first);
    }
    List<@Nullable Object> key = new ArrayList<>(level.key().size());
    for (int column : level.key()) {
      key.add(comparable(flat.valueOf(column)));
    }
    return key;
  }

  private static @Nullable Object comparable(@Nullable Object value) {
    return value instanceof byte[] blob
        ? ByteBuffer.wrap(blob)
        : value instanceof BigDecimal decimal ? decimal.stripTrailingZeros() : value;
  }

  /** Takes in the children that the current flat row shows. */
  void absorb(ResultRows flat) {
    for (int i = 0; i < children.length; i++) {
      Nest child = level.children().get(i);
      Object first = firstOfKey(child, flat);
      if (first != null || child.key().isEmpty()) {
        children[i].absorb(flat, first);
      }
      if (!child.many() && children[i].rows().size() > 1) {
        throw Failures.of(
            ErrorCode.TOO_MANY_ROWS,
            layout.queryName(),
            "a row has more than one " + child.name() + ", which is not a list",
            null);
      }
    }
  }

  @Override
  @Nullable Object valueOf(int column) {
    layout.noteRead(column);
    return values[column];
  }

  @Override
  ColumnPositions layout() {
    return layout;
  }

  @Override
  public <C> C converter(Class<C> type) {
    return source.converter(type);
  }

  @Override
  public long getLong(int column) {
    return get(column, Long.class);
  }

  @Override
  public double getDouble(int column) {
    return get(column, Double.class);
  }

  @Override
  public boolean holdsJson(int column) {
    return json != null && json.get(column);
  }

  @Override
  public <C extends @Nullable Object> List<C> getChildren(int child, RowMapper<C> mapper) {
    List<C> mapped = new ArrayList<>(children[child].rows().size());
    for (NestedRow row : children[child].rows()) {
      mapped.add(mapper.map(row));
    }
    return Collections.unmodifiableList(mapped);
  }

  @Override
  public <C> @Nullable C getChildOrNull(int child, RowMapper<C> mapper) {
    List<NestedRow> rows = children[child].rows();
    return rows.isEmpty() ? null : mapper.map(rows.get(0));
  }
}
