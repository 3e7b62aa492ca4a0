/** A function that the application adds to SQLite. */
@QueryBundle(value = "db/functions.json", schema = "db/shop.sql")
package dev.querybundle.examples.functions;

import dev.querybundle.QueryBundle;
