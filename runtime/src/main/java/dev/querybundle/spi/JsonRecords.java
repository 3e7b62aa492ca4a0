package dev.querybundle.spi;

import dev.querybundle.Converter;
import dev.querybundle.internal.document.DocumentReader;
import dev.querybundle.internal.document.DocumentWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What generated code needs to store an application's record as JSON. */
public final class JsonRecords {
  private JsonRecords() {}

  /**
   * Converts a record to and from the text of this type.
   *
   * @param components gives the stored values of a record, with an array for each record in it
   */
  public static <T> Converter<T, String> converter(
      Type type, Function<JsonCursor, T> read, Function<T, @Nullable Object[]> components) {
    Column whole = Column.of("", type);
    return ValueSteps.converting(
        value -> DocumentWriter.textOf(whole, components.apply(value)),
        text -> DocumentReader.read(text, whole, null, read));
  }

  /** Maps each value that is not null. */
  public static <A> @Nullable Map<String, ?> mapValuesOrNull(
      @Nullable Map<String, A> map, Function<A, ?> function) {
    if (map == null) {
      return null;
    }
    Map<String, @Nullable Object> mapped = new LinkedHashMap<>();
    for (Map.Entry<String, A> entry : map.entrySet()) {
      mapped.put(entry.getKey(), ValueSteps.mapOrNull(entry.getValue(), function));
    }
    return mapped;
  }
}
