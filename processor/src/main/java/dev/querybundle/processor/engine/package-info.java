/**
 * Asks a real database about statements. Imports {@code analysis}, {@code catalog}, {@code report}
 * and {@code schema}.
 */
@NullMarked
package dev.querybundle.processor.engine;

import org.jspecify.annotations.NullMarked;
