package dev.querybundle.spi;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The current row, by index into {@link Query#columns()}. A stored value that is not of the
 * column's type, or a null where the method gives none, is error 3120.
 */
public interface RowReader {
  int getInt(int column);

  long getLong(int column);

  double getDouble(int column);

  boolean getBoolean(int column);

  /** Reads a string or JSON column. */
  String getString(int column);

  @Nullable String getStringOrNull(int column);

  /** Reads any column but an array, as the {@code javaClass} of its type or of its kind. */
  <T> T get(int column, Class<T> type);

  <T> @Nullable T getOrNull(int column, Class<T> type);

  /** Reads an array as an unmodifiable list, with nulls only if its type allows them. */
  <T> List<T> getList(int column, Class<T> item);

  <T> @Nullable List<T> getListOrNull(int column, Class<T> item);

  /** Reads an array of two dimensions. */
  <T> List<List<T>> getNestedList(int column, Class<T> item);

  <T> @Nullable List<List<T>> getNestedListOrNull(int column, Class<T> item);

  /** Reads the columns that a {@link Query#columnChooser()} chose, by name and in its order. */
  Map<String, @Nullable Object> getChosen();

  /** Reads a list of children, by index into this level's {@link Nest#children()}. */
  <C extends @Nullable Object> List<C> getChildren(int child, RowMapper<C> mapper);

  /** Reads an optional child, by index into this level's {@link Nest#children()}. */
  <C> @Nullable C getChildOrNull(int child, RowMapper<C> mapper);

  /** A child that is always there. */
  default <C> C getChild(int child, RowMapper<C> mapper) {
    return Objects.requireNonNull(getChildOrNull(child, mapper));
  }

  /** The converter of this class that the call's {@code Db} was given. */
  default <C> C converter(Class<C> type) {
    throw new UnsupportedOperationException();
  }

  /** Reads a column whose type has a {@link Type#shape}. */
  default <T> T getJson(int column, Function<JsonCursor, T> reader) {
    return Objects.requireNonNull(getJsonOrNull(column, reader));
  }

  <T> @Nullable T getJsonOrNull(int column, Function<JsonCursor, T> reader);
}
