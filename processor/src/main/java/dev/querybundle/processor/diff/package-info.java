/**
 * Derives migrations and dumps from scratch databases, and proves them there. Imports its own
 * subpackages, {@code report}, {@code schema} and the runtime.
 */
@NullMarked
package dev.querybundle.processor.diff;

import org.jspecify.annotations.NullMarked;
