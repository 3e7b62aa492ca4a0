package dev.querybundle.internal.run;

import dev.querybundle.spi.Nest;
import java.sql.SQLException;
import java.util.Iterator;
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
    Object first = NestedRow.firstOfKey(root, flat);
    NestedRow parent = new NestedRow(root, flat, first, NestedRow.keyOf(root, flat, first));
    do {
      parent.absorb(flat);
      onUnreadRow = flat.next();
    } while (onUnreadRow
        && !root.key().isEmpty()
        && Objects.equals(
            parent.key(), NestedRow.keyOf(root, flat, NestedRow.firstOfKey(root, flat))));
    return parent;
  }

  private @Nullable NestedRow nextGroup() throws SQLException {
    if (grouped == null) {
      Siblings parents = new Siblings(root);
      while (flat.next()) {
        parents.absorb(flat, NestedRow.firstOfKey(root, flat));
      }
      grouped = parents.rows().iterator();
    }
    return grouped.hasNext() ? grouped.next() : null;
  }

  @Override
  public TypedCells current() {
    return Objects.requireNonNull(current);
  }
}
