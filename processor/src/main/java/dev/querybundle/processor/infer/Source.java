package dev.querybundle.processor.infer;

import org.jspecify.annotations.Nullable;

/**
 * A table of a FROM clause, under the name that qualifies its columns.
 *
 * @param schema its schema, if that was written
 */
record Source(@Nullable String schema, @Nullable String name, Shape shape) {}
