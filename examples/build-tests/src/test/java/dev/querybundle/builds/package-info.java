/** Runs the real build tools on copies of the starter and of {@code src/test/projects}. */
@NullMarked
package dev.querybundle.builds;

import org.jspecify.annotations.NullMarked;
