/** An application with no bean of QueryBundle's, and its tests. */
@QueryBundle(
    value = "db/queries.json",
    schema = "db/migration",
    dialect = {Dialect.SQLITE, Dialect.POSTGRESQL})
package dev.querybundle.spring.app;

import dev.querybundle.Dialect;
import dev.querybundle.QueryBundle;
