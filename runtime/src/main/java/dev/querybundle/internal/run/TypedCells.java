package dev.querybundle.internal.run;

import dev.querybundle.Interval;
import dev.querybundle.QueryException;
import dev.querybundle.internal.document.DocumentReader;
import dev.querybundle.internal.jdbc.InvalidValueException;
import dev.querybundle.internal.jdbc.Scalars;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.JsonCursor;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The typed getters of a row, in terms of its plain values. */
abstract class TypedCells implements Cells {
  /**
   * The value as {@link dev.querybundle.internal.jdbc.ResultValues#read} gives it; null for SQL
   * NULL, whatever the column promises.
   */
  abstract @Nullable Object valueOf(int column);

  abstract ColumnPositions layout();

  @Override
  public int getInt(int column) {
    return get(column, Integer.class);
  }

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
    return as(type, column, present(column, valueOf(column)));
  }

  @Override
  public <T> @Nullable T getOrNull(int column, Class<T> type) {
    Object value = promised(column);
    return value == null ? null : as(type, column, value);
  }

  @Override
  public <T> List<T> getList(int column, Class<T> item) {
    return itemsOf(item, column, present(column, valueOf(column)));
  }

  @Override
  public <T> @Nullable List<T> getListOrNull(int column, Class<T> item) {
    Object value = promised(column);
    return value == null ? null : itemsOf(item, column, value);
  }

  @Override
  public <T> List<List<T>> getNestedList(int column, Class<T> item) {
    return listsOf(item, column, present(column, valueOf(column)));
  }

  @Override
  public <T> @Nullable List<List<T>> getNestedListOrNull(int column, Class<T> item) {
    Object value = promised(column);
    return value == null ? null : listsOf(item, column, value);
  }

  private <T> List<List<T>> listsOf(Class<T> item, int column, Object array) {
    return ((List<?>) array).stream().map(inner -> itemsOf(item, column, inner)).toList();
  }

  private <T> List<T> itemsOf(Class<T> item, int column, Object array) {
    List<?> items = (List<?>) array;
    List<T> typed = new ArrayList<>(items.size());
    for (Object each : items) {
      typed.add(each == null ? null : as(item, column, each));
    }
    return Collections.unmodifiableList(typed);
  }

  /** The caller names the class, so that an application's record may have a Long or a Duration. */
  private <T> T as(Class<T> type, int column, Object value) {
    try {
      if (type == Integer.class) {
        return type.cast(Scalars.exactInt((Long) value));
      }
      return type.cast(
          type == Duration.class && value instanceof Interval interval
              ? Scalars.durationOf(interval)
              : value);
    } catch (InvalidValueException e) {
      throw mismatch(column, e);
    }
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

  @Override
  public <T> @Nullable T getJsonOrNull(int index, Function<JsonCursor, T> reader) {
    Column column = layout().column(index);
    String text = getStringOrNull(index);
    if (text == null && !column.type().isBuiltList()) {
      return null;
    }
    try {
      return DocumentReader.read(text == null ? "[]" : text, column, layout().dialect(), reader);
    } catch (DocumentReader.Mismatch e) {
      throw layout().mismatch(index, ": " + e.getMessage(), null);
    }
  }
}
