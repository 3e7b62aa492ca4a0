@QueryBundle(value = "my queries.json", schema = "db/schema.sql")
package app.beside;

import dev.querybundle.QueryBundle;
