@QueryBundle(value = "db/labels.json", schema = "db/schema.sql")
package app.all;

import dev.querybundle.QueryBundle;
