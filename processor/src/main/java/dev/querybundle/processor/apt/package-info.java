/** The front door for javac: the only package that knows {@code javax.annotation.processing}. */
@NullMarked
package dev.querybundle.processor.apt;

import org.jspecify.annotations.NullMarked;
