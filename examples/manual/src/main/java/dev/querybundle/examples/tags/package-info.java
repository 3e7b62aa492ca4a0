/** PostgreSQL's arrays, enums and domains. */
@QueryBundle(value = "db/tags.json", schema = "db/tags.sql", dialect = Dialect.POSTGRESQL)
package dev.querybundle.examples.tags;

import dev.querybundle.Dialect;
import dev.querybundle.QueryBundle;
