/**
 * Runs a script on one connection, for the migrator and for the build. Imports the public API and
 * {@code internal.sql}.
 */
@NullMarked
package dev.querybundle.internal.script;

import org.jspecify.annotations.NullMarked;
