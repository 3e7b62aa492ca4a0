/** Puts users' text into Java source so that it stays text. Imports only JavaPoet. */
@NullMarked
package dev.querybundle.processor.write.text;

import org.jspecify.annotations.NullMarked;
