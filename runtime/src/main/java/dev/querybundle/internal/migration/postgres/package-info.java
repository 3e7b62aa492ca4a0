/**
 * The migrator's lock and catalog queries on PostgreSQL. Imports what {@code internal.migration}
 * does.
 */
@NullMarked
package dev.querybundle.internal.migration.postgres;

import org.jspecify.annotations.NullMarked;
