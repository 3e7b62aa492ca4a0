/** The library's queries and migrations, as the compiler generates them. */
@QueryBundle(value = "db/queries.json", schema = "db/migrations")
@NullMarked
package dev.querybundle.examples.library.db;

import dev.querybundle.QueryBundle;
import org.jspecify.annotations.NullMarked;
