/**
 * What generated code calls: a query's SQL, types and constraints as immutable values, and the
 * interfaces through which it binds and reads by index. Applications have no need of it.
 */
@NullMarked
package dev.querybundle.spi;

import org.jspecify.annotations.NullMarked;
