/**
 * Writes a starting bundle for a schema's tables. Imports {@code catalog}, {@code model}, {@code
 * saved} and {@code diff.plan}.
 */
@NullMarked
package dev.querybundle.processor.scaffold;

import org.jspecify.annotations.NullMarked;
