/**
 * Carries JSON to a query's values, and its rows back to JSON. Only {@code JsonValues} and the
 * classes named for Jackson import Jackson, so plain text runs without it.
 */
@NullMarked
package dev.querybundle.internal.json;

import org.jspecify.annotations.NullMarked;
