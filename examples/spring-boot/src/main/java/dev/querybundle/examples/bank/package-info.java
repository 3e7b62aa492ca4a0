/** A Spring Boot application whose generated calls take part in Spring's transactions. */
@QueryBundle(
    value = "db/queries.sql",
    schema = "db/migrations",
    dialect = {Dialect.SQLITE, Dialect.POSTGRESQL})
@NullMarked
package dev.querybundle.examples.bank;

import dev.querybundle.Dialect;
import dev.querybundle.QueryBundle;
import org.jspecify.annotations.NullMarked;
