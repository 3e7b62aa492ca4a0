/** The classes that QueryBundle generates for the benchmark. Imports {@code shop}. */
@NullMarked
@QueryBundle(
    value = "db/queries.json",
    schema = "db/schema.sql",
    dialect = {Dialect.SQLITE, Dialect.POSTGRESQL})
package dev.querybundle.examples.benchmarks.queries;

import dev.querybundle.Dialect;
import dev.querybundle.QueryBundle;
import org.jspecify.annotations.NullMarked;
