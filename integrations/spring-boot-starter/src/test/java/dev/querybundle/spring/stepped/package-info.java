/** A bundle outside the application's package, whose schema has a data step. */
@QueryBundle(value = "stepped/queries.json", schema = "stepped/migrations")
package dev.querybundle.spring.stepped;

import dev.querybundle.QueryBundle;
