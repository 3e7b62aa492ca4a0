package dev.querybundle.internal.jdbc;

import dev.querybundle.spi.Parameter;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A place in a statement where a value is bound.
 *
 * @param index the parameter's place among a call's values
 * @param item which item of a list, or {@link #WHOLE} for a plain value or a whole list
 * @param field of a list of rows, which value of each row; else {@link #WHOLE}
 */
public record Slot(Parameter parameter, int index, int item, int field) {
  public static final int WHOLE = -1;

  public Slot(Parameter parameter, int index, int item) {
    this(parameter, index, item, WHOLE);
  }

  public boolean isWholeList() {
    return item == WHOLE && parameter.form().isList();
  }

  /** The same for all slots that hold the same value. */
  public long identity() {
    return ((long) index << Integer.SIZE) + (field == WHOLE ? item : WHOLE - 1 - field);
  }

  public @Nullable Object valueIn(@Nullable Object[] values) {
    if (field != WHOLE) {
      return ((List<?>) Objects.requireNonNull(values[index]))
          .stream().map(row -> ((List<?>) row).get(field)).toList();
    }
    if (item == WHOLE) {
      return values[index];
    }
    List<?> items = (List<?>) Objects.requireNonNull(values[index]);
    return items.get(Math.min(item, items.size() - 1));
  }
}
