/**
 * Runs queries and transactions, the same way on both databases. Imports the public API, the spi,
 * {@code internal.jdbc}, {@code internal.document}, {@code internal.render} and {@code
 * internal.connect}, and no driver.
 */
@NullMarked
package dev.querybundle.internal.run;

import org.jspecify.annotations.NullMarked;
