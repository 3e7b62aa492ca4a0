package dev.querybundle.spi;

import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Stands on a JSON value of a known type, which one call consumes. It deals with null itself: a
 * null item is added as it is, and a null member is passed over.
 */
public interface JsonCursor {
  /** Reads a single value, as the {@code javaClass} of its type or of its kind. */
  <T> T get(Class<T> type);

  /** Reads an object, by a function that calls {@link #nextMember} until there is none. */
  <T> T object(Function<JsonCursor, T> members);

  /** Moves to a member and gives its index in {@link JsonShape#members}; -1 at the end. */
  int nextMember();

  <T> List<T> list(Function<JsonCursor, T> item);

  <T> Map<String, T> map(Function<JsonCursor, T> item);
}
