/** A checked bundle, as immutable values. Imports {@code catalog} and {@code schema}. */
@NullMarked
package dev.querybundle.processor.model;

import org.jspecify.annotations.NullMarked;
