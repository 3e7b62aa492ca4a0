/**
 * The migrator's lock and catalog queries on PostgreSQL. Imports {@code internal.migration}, what
 * that imports, and {@code internal.script.postgres}.
 */
@NullMarked
package dev.querybundle.internal.migration.postgres;

import org.jspecify.annotations.NullMarked;
