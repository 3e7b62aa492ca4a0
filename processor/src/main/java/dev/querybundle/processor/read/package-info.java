/**
 * Reads bundle files into definitions that know their places. Imports {@code report} and {@code
 * catalog}.
 */
@NullMarked
package dev.querybundle.processor.read;

import org.jspecify.annotations.NullMarked;
