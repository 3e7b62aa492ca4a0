/** The work that every contender does, and its values. Imports no other package of this module. */
@NullMarked
package dev.querybundle.examples.benchmarks.shop;

import org.jspecify.annotations.NullMarked;
