/**
 * The front door for Java compilers: the only package that knows {@code
 * javax.annotation.processing}. It may import any stage, and none imports it.
 */
@NullMarked
package dev.querybundle.processor.apt;

import org.jspecify.annotations.NullMarked;
