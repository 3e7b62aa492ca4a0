/** The command line, a front door like the annotation processor. Only it may import picocli. */
@NullMarked
package dev.querybundle.processor.cli;

import org.jspecify.annotations.NullMarked;
