/**
 * Runs a script on SQLite. Imports {@code internal.script}, {@code internal.sql} and {@code
 * internal.sqlite}.
 */
@NullMarked
package dev.querybundle.internal.script.sqlite;

import org.jspecify.annotations.NullMarked;
