/**
 * Finds what compiles but would harm production, by watching scratch databases. Imports {@code
 * compile}, the stages before it, and {@code diff} for quoting.
 */
@NullMarked
package dev.querybundle.processor.vet;

import org.jspecify.annotations.NullMarked;
