/**
 * What is known of the built-in functions: the types of their results, and when those are null.
 * Imports {@code infer}, {@code syntax} and {@code catalog}.
 */
@NullMarked
package dev.querybundle.processor.infer.function;

import org.jspecify.annotations.NullMarked;
