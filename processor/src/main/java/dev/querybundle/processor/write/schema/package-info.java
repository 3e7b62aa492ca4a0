/**
 * Writes a package's {@code Schema} class. Imports {@code schema}, {@code catalog}, {@code
 * write.text} and the runtime.
 */
@NullMarked
package dev.querybundle.processor.write.schema;

import org.jspecify.annotations.NullMarked;
