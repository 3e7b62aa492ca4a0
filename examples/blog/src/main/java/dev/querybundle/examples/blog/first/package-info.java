/** The blog's first release, which knew only the first migration. */
@NullMarked
@QueryBundle(
    value = "db/first.json",
    schema = "db/{dialect}/0001_create_posts/up.sql",
    dialect = {Dialect.SQLITE, Dialect.POSTGRESQL})
package dev.querybundle.examples.blog.first;

import dev.querybundle.Dialect;
import dev.querybundle.QueryBundle;
import org.jspecify.annotations.NullMarked;
