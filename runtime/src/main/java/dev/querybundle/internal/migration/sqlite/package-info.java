/**
 * The migrator's lock and catalog queries on SQLite. Imports what {@code internal.migration} does.
 */
@NullMarked
package dev.querybundle.internal.migration.sqlite;

import org.jspecify.annotations.NullMarked;
