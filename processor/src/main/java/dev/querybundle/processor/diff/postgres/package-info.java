/**
 * Reads a PostgreSQL schema and plans the way to it. Imports {@code diff.plan}, {@code syntax} and
 * the runtime.
 */
@NullMarked
package dev.querybundle.processor.diff.postgres;

import org.jspecify.annotations.NullMarked;
