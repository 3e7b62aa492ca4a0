/**
 * Holds values to their parameters' constraints, for typed calls, the JSON adapter and the compiler
 * alike. It imports {@code spi}, {@code jsontext}, the errors and RE2/J.
 */
@NullMarked
package dev.querybundle.internal.check;

import org.jspecify.annotations.NullMarked;
