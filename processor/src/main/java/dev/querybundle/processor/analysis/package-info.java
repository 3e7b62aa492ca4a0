/**
 * The question that the compiler asks of a schema, and its answer. Values only; imports {@code
 * catalog} and {@code report}.
 */
@NullMarked
package dev.querybundle.processor.analysis;

import org.jspecify.annotations.NullMarked;
