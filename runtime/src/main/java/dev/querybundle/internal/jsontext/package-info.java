/**
 * Reads and writes JSON text, so that the runtime needs no JSON library. It imports only the errors
 * of {@code dev.querybundle}.
 */
@NullMarked
package dev.querybundle.internal.jsontext;

import org.jspecify.annotations.NullMarked;
