/** Cuts SQL into tokens and statements. Imports only {@code Dialect} from this project. */
@NullMarked
package dev.querybundle.internal.sql;

import org.jspecify.annotations.NullMarked;
