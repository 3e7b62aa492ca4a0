/** Errors point past this {@code @QueryBundle} to the real one. */
@QueryBundle(value = "db/jars.json", schema = "db/schema.sql")
package app.jars;

import dev.querybundle.QueryBundle;
