/** What the build and the runtime must both know of a database's catalog. Imports only the spi. */
@NullMarked
package dev.querybundle.internal.catalog;

import org.jspecify.annotations.NullMarked;
