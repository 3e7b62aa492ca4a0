/** Prints results and progress to the terminal. Imports nothing else of {@code cli}. */
@NullMarked
package dev.querybundle.processor.cli.output;

import org.jspecify.annotations.NullMarked;
