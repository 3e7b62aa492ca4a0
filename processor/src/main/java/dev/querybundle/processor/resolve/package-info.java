/**
 * Settles types and names from a definition and the databases' answers, and makes the model.
 * Imports the stages before it and {@code model}; asks no database and writes no Java.
 */
@NullMarked
package dev.querybundle.processor.resolve;

import org.jspecify.annotations.NullMarked;
