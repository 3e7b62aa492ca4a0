/** A real PostgreSQL for builds and tests. Imports only {@code internal.server}. */
@NullMarked
package dev.querybundle.testing;

import org.jspecify.annotations.NullMarked;
