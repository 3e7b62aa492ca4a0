/** The blog at its second schema version, where posts have slugs and their body is renamed. */
@NullMarked
@QueryBundle(
    value = "db/blog.json",
    schema = "db/{dialect}",
    dialect = {Dialect.SQLITE, Dialect.POSTGRESQL})
package dev.querybundle.examples.blog;

import dev.querybundle.Dialect;
import dev.querybundle.QueryBundle;
import org.jspecify.annotations.NullMarked;
