/**
 * Reads a SQLite schema and plans the way to it. Imports {@code diff.plan}, {@code catalog}, {@code
 * syntax} and the runtime.
 */
@NullMarked
package dev.querybundle.processor.diff.sqlite;

import org.jspecify.annotations.NullMarked;
