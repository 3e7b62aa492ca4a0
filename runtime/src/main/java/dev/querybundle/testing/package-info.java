/** A real PostgreSQL for builds and tests. Imports nothing else from this project. */
@NullMarked
package dev.querybundle.testing;

import org.jspecify.annotations.NullMarked;
