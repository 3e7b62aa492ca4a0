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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One level's row, copied out of the result, with the children found for it so far. */
final class NestedRow extends TypedCells {
  private final Nest level;
  private final ResultRows source;
  private final ColumnPositions layout;
  private final @Nullable Object[] values;
  private final List<Map<Object, NestedRow>> children;
  private @Nullable BitSet json;

  NestedRow(Nest level, ResultRows flat) {
    this.level = level;
    this.source = flat;
    this.layout = flat.layout();
    this.values = new Object[layout.size()];
    for (int column : level.columns()) {
      values[column] = flat.valueOf(column);
      if (flat.holdsJson(column)) {
        json = json == null ? new BitSet() : json;
        json.set(column);
      }
    }
    this.children = new ArrayList<>(level.children().size());
    for (int i = 0; i < level.children().size(); i++) {
      children.add(new LinkedHashMap<>());
    }
  }

  /** A value that is equal for flat rows which show the same row of this level. */
  static Object keyOf(Nest level, ResultRows flat) {
    List<@Nullable Object> key = new ArrayList<>(level.key().size());
    for (int column : level.key()) {
      Object value = flat.valueOf(column);
      if (value instanceof byte[] blob) {
        value = ByteBuffer.wrap(blob);
      } else if (value instanceof BigDecimal decimal) {
        value = decimal.stripTrailingZeros();
      }
      key.add(value);
    }
    return key;
  }

  /** Takes in the children that the current flat row shows. */
  void absorb(ResultRows flat) {
    for (int i = 0; i < children.size(); i++) {
      Nest child = level.children().get(i);
      if (!child.key().isEmpty() && flat.valueOf(child.key().get(0)) == null) {
        continue;
      }
      Map<Object, NestedRow> rows = children.get(i);
      rows.computeIfAbsent(keyOf(child, flat), key -> new NestedRow(child, flat)).absorb(flat);
      if (!child.many() && rows.size() > 1) {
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
    List<C> mapped = new ArrayList<>(children.get(child).size());
    for (NestedRow row : children.get(child).values()) {
      mapped.add(mapper.map(row));
    }
    return Collections.unmodifiableList(mapped);
  }

  @Override
  public <C> @Nullable C getChildOrNull(int child, RowMapper<C> mapper) {
    Map<Object, NestedRow> rows = children.get(child);
    return rows.isEmpty() ? null : mapper.map(rows.values().iterator().next());
  }
}
