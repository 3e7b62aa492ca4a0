/**
 * Runs a bundle's queries by name, with JSON in and out. {@link dev.querybundle.json.JsonApi}
 * speaks Jackson 2's nodes; everything else here needs no JSON library.
 */
@NullMarked
package dev.querybundle.json;

import org.jspecify.annotations.NullMarked;
