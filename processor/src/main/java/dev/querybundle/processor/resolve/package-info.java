/**
 * Settles types and names from a definition and the engines' answers, and makes the model. Imports
 * the stages before it and {@code model}; knows no engine and writes no Java.
 */
@NullMarked
package dev.querybundle.processor.resolve;

import org.jspecify.annotations.NullMarked;
