/**
 * The Maven plugin. Of the processor it uses {@code tracking.TrackedOutput}, and the command line
 * in a JVM of its own.
 */
@NullMarked
package dev.querybundle.maven;

import org.jspecify.annotations.NullMarked;
