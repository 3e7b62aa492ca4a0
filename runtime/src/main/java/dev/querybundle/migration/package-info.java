/**
 * Migrates and verifies a database. Start from the generated {@code Schema} class. The work is done
 * by {@code internal.migration}, which only {@link dev.querybundle.migration.Migrator} imports.
 */
@NullMarked
package dev.querybundle.migration;

import org.jspecify.annotations.NullMarked;
