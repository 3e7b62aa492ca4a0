/**
 * All that is particular to SQLite and sqlite-jdbc. Imports the public API, the spi, the lexer,
 * {@code internal.jsontext} and {@code internal.jdbc}. Loaded only when SQLite is met.
 */
@NullMarked
package dev.querybundle.internal.sqlite;

import org.jspecify.annotations.NullMarked;
