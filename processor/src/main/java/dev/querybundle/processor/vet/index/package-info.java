/**
 * Finds missing indexes. The SQL's text only suggests candidates; a finding needs the planner to
 * read fewer whole tables with the index than without. Imports what {@code vet} does.
 */
@NullMarked
package dev.querybundle.processor.vet.index;

import org.jspecify.annotations.NullMarked;
