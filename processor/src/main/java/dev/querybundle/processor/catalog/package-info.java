/** What a schema holds, as values that are alike for both dialects. Imports no other stage. */
@NullMarked
package dev.querybundle.processor.catalog;

import org.jspecify.annotations.NullMarked;
