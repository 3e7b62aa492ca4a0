/**
 * Reads a schema's files: migrations in any layout, or a Liquibase changelog. Imports {@code read},
 * {@code report} and the runtime.
 */
@NullMarked
package dev.querybundle.processor.schema;

import org.jspecify.annotations.NullMarked;
