/**
 * Parses statements that an engine has accepted, keeping only what inference needs. It refuses
 * nothing: what it does not know becomes an unknown node. Imports only the runtime's lexer.
 */
@NullMarked
package dev.querybundle.processor.syntax;

import org.jspecify.annotations.NullMarked;
