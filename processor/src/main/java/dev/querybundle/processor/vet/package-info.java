/**
 * Finds what compiles but would harm production, by watching scratch databases. Imports {@code
 * compile} and the stages before it.
 */
@NullMarked
package dev.querybundle.processor.vet;

import org.jspecify.annotations.NullMarked;
