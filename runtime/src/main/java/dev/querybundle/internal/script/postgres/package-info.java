/** Runs a script on PostgreSQL. Imports {@code internal.script} and {@code internal.sql}. */
@NullMarked
package dev.querybundle.internal.script.postgres;

import org.jspecify.annotations.NullMarked;
