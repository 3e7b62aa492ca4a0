package dev.querybundle;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some of a query's rows, and how many it has in all, as of one moment.
 *
 * @param <R> the row
 */
public record Page<R extends @Nullable Object>(List<R> rows, long total) {}
