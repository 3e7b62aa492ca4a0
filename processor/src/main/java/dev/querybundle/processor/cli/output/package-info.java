/**
 * Prints results and progress to the terminal. Imports {@code report}, and of {@code cli} only
 * {@code Failure}, {@code ExitCode} and {@code DotEnv}.
 */
@NullMarked
package dev.querybundle.processor.cli.output;

import org.jspecify.annotations.NullMarked;
