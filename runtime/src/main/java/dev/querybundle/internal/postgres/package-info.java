/**
 * All that is particular to PostgreSQL and pgjdbc. Imports the public API, the spi, the lexer,
 * {@code internal.catalog}, {@code internal.jsontext} and {@code internal.jdbc}. Loaded only when
 * PostgreSQL is met.
 */
@NullMarked
package dev.querybundle.internal.postgres;

import org.jspecify.annotations.NullMarked;
