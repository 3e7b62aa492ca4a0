/** Finds, unpacks and runs PostgreSQL's server programs. Imports nothing else from this project. */
@NullMarked
package dev.querybundle.internal.server;

import org.jspecify.annotations.NullMarked;
