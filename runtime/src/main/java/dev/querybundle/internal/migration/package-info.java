/**
 * Applies, reverts and repairs migrations under a lock, and keeps their history. Imports the public
 * API, {@code spi}, {@code internal.catalog}, {@code internal.script} and {@code internal.sql}.
 */
@NullMarked
package dev.querybundle.internal.migration;

import org.jspecify.annotations.NullMarked;
