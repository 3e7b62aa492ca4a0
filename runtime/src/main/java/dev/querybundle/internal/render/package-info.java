/**
 * Turns a query and one call's values into the commands to run, and remembers them. Imports the
 * public API, the spi, the lexer, {@code internal.check} and {@code internal.jdbc}.
 */
@NullMarked
package dev.querybundle.internal.render;

import org.jspecify.annotations.NullMarked;
