/** The pipeline, which both front doors call. Imports every stage up to {@code model}. */
@NullMarked
package dev.querybundle.processor.compile;

import org.jspecify.annotations.NullMarked;
