/**
 * Finds the placeholders and statements in SQL, so that later stages see only plain SQL and holes.
 * Imports {@code read} and {@code report}.
 */
@NullMarked
package dev.querybundle.processor.lex;

import org.jspecify.annotations.NullMarked;
