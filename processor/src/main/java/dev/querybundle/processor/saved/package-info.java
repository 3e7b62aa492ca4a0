/**
 * Answers PostgreSQL probes from a live server, the analysis file that one left, or the cache.
 * Imports {@code analysis}, {@code catalog}, {@code engine}, {@code infer}, {@code report} and
 * {@code schema}.
 */
@NullMarked
package dev.querybundle.processor.saved;

import org.jspecify.annotations.NullMarked;
