/**
 * The migrator's lock and catalog queries on SQLite. Imports {@code internal.migration}, what that
 * imports, and {@code internal.script.sqlite}.
 */
@NullMarked
package dev.querybundle.internal.migration.sqlite;

import org.jspecify.annotations.NullMarked;
