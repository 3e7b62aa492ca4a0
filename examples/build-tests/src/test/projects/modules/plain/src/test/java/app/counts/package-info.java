@QueryBundle(value = "counts.json", schema = "db/schema.sql")
package app.counts;

import dev.querybundle.QueryBundle;
