/** Queries on one table, for both databases. */
@QueryBundle(
    value = {"db/queries.json", "db/users.json"},
    schema = "db/shop.sql",
    dialect = {Dialect.SQLITE, Dialect.POSTGRESQL})
package dev.querybundle.examples.shop;

import dev.querybundle.Dialect;
import dev.querybundle.QueryBundle;
