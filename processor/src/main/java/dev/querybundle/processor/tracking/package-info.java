/**
 * Lets a build tool's plugin tell whether a bundle's files have changed since they were compiled.
 * {@link dev.querybundle.processor.tracking.TrackedOutput} is the entry point. Imports {@code
 * report}.
 */
@NullMarked
package dev.querybundle.processor.tracking;

import org.jspecify.annotations.NullMarked;
