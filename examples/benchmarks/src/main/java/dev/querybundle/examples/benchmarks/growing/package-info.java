/** The queries that are given growing input. Imports nothing. */
@NullMarked
@QueryBundle(
    value = "db/growing.json",
    dialect = {Dialect.SQLITE, Dialect.POSTGRESQL})
package dev.querybundle.examples.benchmarks.growing;

import dev.querybundle.Dialect;
import dev.querybundle.QueryBundle;
import org.jspecify.annotations.NullMarked;
