package dev.querybundle.internal.run;

import dev.querybundle.spi.Nest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows of one level under one parent, each once, in order of first appearance. */
final class Siblings {
  private final Nest level;
  private final List<NestedRow> rows = new ArrayList<>();

  /** Null while the keys are ascending integers, as they mostly are, since then none can repeat. */
  private @Nullable Map<@Nullable Object, NestedRow> byKey;

  Siblings(Nest level) {
    this.level = level;
  }

  List<NestedRow> rows() {
    return rows;
  }

  /**
   * Takes in the row that the current flat row shows, given the value of its key's first column.
   */
  void absorb(ResultRows flat, @Nullable Object first) {
    Object key = NestedRow.keyOf(level, flat, first);
    NestedRow row = find(key);
    if (row == null) {
      row = new NestedRow(level, flat, first, key);
      rows.add(row);
      if (byKey != null) {
        byKey.put(key, row);
      }
    }
    row.absorb(flat);
  }

  private @Nullable NestedRow find(@Nullable Object key) {
    NestedRow last = rows.isEmpty() ? null : rows.get(rows.size() - 1);
    if (last == null || Objects.equals(key, last.key())) {
      return last;
    }
    if (byKey == null) {
      if (key instanceof Long next && last.key() instanceof Long previous && next > previous) {
        return null;
      }
      byKey = new HashMap<>();
      for (NestedRow row : rows) {
        byKey.put(row.key(), row);
      }
    }
    return byKey.get(key);
  }
}
