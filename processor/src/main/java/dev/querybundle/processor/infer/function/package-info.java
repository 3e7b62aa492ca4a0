/**
 * What is known of the built-in functions: the types of their results, and when those are null.
 * Imports what {@code infer} does.
 */
@NullMarked
package dev.querybundle.processor.infer.function;

import org.jspecify.annotations.NullMarked;
