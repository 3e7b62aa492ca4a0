/**
 * Runs migrations on a JDBC connection and keeps their history. Imports the public API, {@code
 * spi}, {@code internal.sql} and {@code internal.sqlite}.
 */
@NullMarked
package dev.querybundle.internal.migration;

import org.jspecify.annotations.NullMarked;
