/**
 * Spells out each form that a query can take and asks an analyzer about it. Imports {@code read},
 * {@code lex}, {@code analysis} and {@code report}.
 */
@NullMarked
package dev.querybundle.processor.probe;

import org.jspecify.annotations.NullMarked;
