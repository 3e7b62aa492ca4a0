package dev.querybundle.internal.run;

import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.InvalidValueException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The typed getters of a row, in terms of its plain values. */
abstract class TypedCells implements Cells {
  /** The value as its kind's Java class; null for SQL NULL, whatever the column promises. */
  abstract @Nullable Object valueOf(int column);

  abstract ColumnPositions layout();

  @Override
  public boolean getBoolean(int column) {
    return get(column, Boolean.class);
  }

  @Override
  public String getString(int column) {
    return (String) present(column, valueOf(column));
  }

  @Override
  public @Nullable String getStringOrNull(int column) {
    return (String) promised(column);
  }

  @Override
  public byte @Nullable [] getUtf8OrNull(int column) {
    String text = getStringOrNull(column);
    return text == null ? null : text.getBytes(StandardCharsets.UTF_8);
  }

  @Override
  public <T> T get(int column, Class<T> type) {
    return type.cast(present(column, valueOf(column)));
  }

  @Override
  public <T> @Nullable T getOrNull(int column, Class<T> type) {
    Object value = promised(column);
    return value == null ? null : type.cast(value);
  }

  @Override
  public <T> List<T> getList(int column, Class<T> item) {
    return itemsOf(present(column, valueOf(column)), item);
  }

  @Override
  public <T> @Nullable List<T> getListOrNull(int column, Class<T> item) {
    Object value = promised(column);
    return value == null ? null : itemsOf(value, item);
  }

  private static <T> List<T> itemsOf(Object array, Class<T> item) {
    List<?> items = (List<?>) array;
    List<T> typed = new ArrayList<>(items.size());
    for (Object each : items) {
      typed.add(item.cast(each));
    }
    return Collections.unmodifiableList(typed);
  }

  @Override
  public Map<String, @Nullable Object> getChosen() {
    Map<String, @Nullable Object> chosen = new LinkedHashMap<>();
    for (int column : layout().chosen()) {
      chosen.put(layout().column(column).name(), valueOf(column));
    }
    return Collections.unmodifiableMap(chosen);
  }

  private @Nullable Object promised(int column) {
    Object value = valueOf(column);
    if (value == null) {
      checkMayBeNull(column);
    }
    return value;
  }

  final void checkMayBeNull(int column) {
    if (!layout().mayBeNull(column)) {
      throw mismatch(column, InvalidValueException.nullFound());
    }
  }

  private Object present(int column, @Nullable Object value) {
    if (value == null) {
      throw mismatch(column, InvalidValueException.nullFound());
    }
    return value;
  }

  final QueryException mismatch(int index, InvalidValueException found) {
    String kind = layout().column(index).type().kind().key();
    return layout()
        .mismatch(index, " is typed " + kind + " but holds " + found.description(), null);
  }
}
