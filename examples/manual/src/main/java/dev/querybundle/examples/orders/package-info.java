/** Typed ids, an application's own types and nested results, for both databases. */
@QueryBundle(
    value = "db/orders.json",
    schema = "db/orders.sql",
    dialect = {Dialect.SQLITE, Dialect.POSTGRESQL})
package dev.querybundle.examples.orders;

import dev.querybundle.Dialect;
import dev.querybundle.QueryBundle;
