package dev.querybundle.spi;

import org.jspecify.annotations.Nullable;

/**
 * Makes a value of the current row.
 *
 * @param <R> the value, which is null only for a nullable scalar
 */
@FunctionalInterface
public interface RowMapper<R extends @Nullable Object> {
  R map(RowReader row);
}
