/** Children built as JSON, and a JSON column as a record, for both databases. */
@QueryBundle(
    value = "db/sheds.json",
    schema = "db/sheds.sql",
    dialect = {Dialect.SQLITE, Dialect.POSTGRESQL})
package dev.querybundle.examples.sheds;

import dev.querybundle.Dialect;
import dev.querybundle.QueryBundle;
