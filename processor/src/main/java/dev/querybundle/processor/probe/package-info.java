/**
 * Expands a query into its variants and asks an analyzer about each. Imports {@code read}, {@code
 * lex}, {@code analysis} and {@code report}.
 */
@NullMarked
package dev.querybundle.processor.probe;

import org.jspecify.annotations.NullMarked;
