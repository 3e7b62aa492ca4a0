/**
 * What a diff needs on either database: names, renames, consent and a script. Imports {@code
 * syntax} and the runtime.
 */
@NullMarked
package dev.querybundle.processor.diff.plan;

import org.jspecify.annotations.NullMarked;
