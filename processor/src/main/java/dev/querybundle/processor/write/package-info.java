/**
 * Writes a model as Java. With its subpackages, the only stage that knows JavaPoet. Imports {@code
 * model}.
 */
@NullMarked
package dev.querybundle.processor.write;

import org.jspecify.annotations.NullMarked;
