/**
 * Asks an in-memory SQLite about statements. Imports {@code engine}, {@code analysis}, {@code
 * catalog} and {@code report}.
 */
@NullMarked
package dev.querybundle.processor.engine.sqlite;

import org.jspecify.annotations.NullMarked;
