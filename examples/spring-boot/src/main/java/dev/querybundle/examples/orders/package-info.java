/** A Spring Boot service on PostgreSQL, which Flyway migrates. */
@QueryBundle(value = "db/queries.sql", schema = "db/migration", dialect = Dialect.POSTGRESQL)
@NullMarked
package dev.querybundle.examples.orders;

import dev.querybundle.Dialect;
import dev.querybundle.QueryBundle;
import org.jspecify.annotations.NullMarked;
