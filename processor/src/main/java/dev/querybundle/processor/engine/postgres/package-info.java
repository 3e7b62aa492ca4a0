/**
 * Loads a schema into a scratch PostgreSQL database and asks the server about statements. Imports
 * {@code engine}, {@code analysis}, {@code catalog} and {@code report}.
 */
@NullMarked
package dev.querybundle.processor.engine.postgres;

import org.jspecify.annotations.NullMarked;
