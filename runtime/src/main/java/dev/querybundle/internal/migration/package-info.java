/**
 * Runs migrations on a JDBC connection and keeps their history. Imports the public API, {@code spi}
 * and {@code internal.sql}.
 */
@NullMarked
package dev.querybundle.internal.migration;

import org.jspecify.annotations.NullMarked;
