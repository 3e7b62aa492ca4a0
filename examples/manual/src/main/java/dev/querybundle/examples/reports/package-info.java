/** Results in several shapes, for both databases. */
@QueryBundle(
    value = "db/reports.sql",
    schema = "db/orders.sql",
    dialect = {Dialect.SQLITE, Dialect.POSTGRESQL})
package dev.querybundle.examples.reports;

import dev.querybundle.Dialect;
import dev.querybundle.QueryBundle;
