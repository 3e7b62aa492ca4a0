/**
 * The seam between running a query and one database's driver, and what both drivers share. Imports
 * the public API, the spi, the lexer and {@code internal.jsontext}, and no driver.
 */
@NullMarked
package dev.querybundle.internal.jdbc;

import org.jspecify.annotations.NullMarked;
