/**
 * Where connections come from: the caller, a data source, or a pool of our own. Imports the public
 * API, {@code internal.jdbc} and the two engines' entry points, and no driver.
 */
@NullMarked
package dev.querybundle.internal.connect;

import org.jspecify.annotations.NullMarked;
