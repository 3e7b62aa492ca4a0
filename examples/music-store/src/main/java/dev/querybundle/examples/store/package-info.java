/** A music store that runs on SQLite or PostgreSQL, on its own data or on Chinook's. */
@QueryBundle(
    value = "db/queries",
    schema = "db/{dialect}",
    dialect = {Dialect.SQLITE, Dialect.POSTGRESQL})
package dev.querybundle.examples.store;

import dev.querybundle.Dialect;
import dev.querybundle.QueryBundle;
