package dev.querybundle.internal.run;

import dev.querybundle.spi.Nest;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Folds the flat rows of a join into parents with children. */
final class NestedRows implements Rows {
  private final ResultRows flat;
  private final Nest root;
  private final boolean consecutive;
  private @Nullable Iterator<NestedRow> grouped;
  private @Nullable NestedRow current;
  private boolean started;
  private boolean onUnreadRow;

  /**
   * Starts before the first row.
   *
   * @param consecutive whether a parent ends where the key changes, so that only one is in memory
   */
  NestedRows(ResultRows flat, Nest root, boolean consecutive) {
    this.flat = flat;
    this.root = root;
    this.consecutive = consecutive || root.key().isEmpty();
  }

  @Override
  public boolean next() throws SQLException {
    current = consecutive ? nextRun() : nextGroup();
    return current != null;
  }

  private @Nullable NestedRow nextRun() throws SQLException {
    if (!started) {
      started = true;
      onUnreadRow = flat.next();
    }
    if (!onUnreadRow) {
      return null;
    }
    Object key = NestedRow.keyOf(root, flat);
    NestedRow parent = new NestedRow(root, flat);
    do {
      parent.absorb(flat);
      onUnreadRow = flat.next();
    } while (onUnreadRow && !root.key().isEmpty() && key.equals(NestedRow.keyOf(root, flat)));
    return parent;
  }

  private @Nullable NestedRow nextGroup() throws SQLException {
    if (grouped == null) {
      Map<Object, NestedRow> parents = new LinkedHashMap<>();
      while (flat.next()) {
        parents
            .computeIfAbsent(NestedRow.keyOf(root, flat), key -> new NestedRow(root, flat))
            .absorb(flat);
      }
      grouped = parents.values().iterator();
    }
    return grouped.hasNext() ? grouped.next() : null;
  }

  @Override
  public TypedCells current() {
    return Objects.requireNonNull(current);
  }
}
