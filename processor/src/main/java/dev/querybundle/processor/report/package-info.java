/** Source files, places in them, and the catalogue of build messages. Imports no other stage. */
@NullMarked
package dev.querybundle.processor.report;

import org.jspecify.annotations.NullMarked;
