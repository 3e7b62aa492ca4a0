/**
 * Infers the types, nullability and effects of statements that an engine has accepted.
 *
 * <p>One walk over a statement gives each expression a {@code Value}, and links {@code Fact}s such
 * as "this is not null" and "that outer-joined row exists" into a graph. {@code Knowledge} then
 * proves what it can from the graph; what it cannot prove is nullable. {@code KeyedJoin} counts
 * rows from the same walk.
 *
 * <p>Imports {@code syntax}, {@code engine}, {@code analysis}, {@code catalog} and {@code report}.
 */
@NullMarked
package dev.querybundle.processor.infer;

import org.jspecify.annotations.NullMarked;
