/** Reads a PostgreSQL schema and plans the way to it. Imports {@code diff.plan} and the runtime. */
@NullMarked
package dev.querybundle.processor.diff.postgres;

import org.jspecify.annotations.NullMarked;
