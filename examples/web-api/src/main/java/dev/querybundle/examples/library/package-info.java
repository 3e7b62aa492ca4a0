/** A lending library's web API: a bundle, served over HTTP, with Swagger UI. */
@NullMarked
package dev.querybundle.examples.library;

import org.jspecify.annotations.NullMarked;
