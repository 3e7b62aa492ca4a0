/**
 * The shop written with each library, as its manual advises. Imports {@code shop} and {@code
 * queries}.
 */
@NullMarked
package dev.querybundle.examples.benchmarks.contenders;

import org.jspecify.annotations.NullMarked;
