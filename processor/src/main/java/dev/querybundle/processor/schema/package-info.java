/** Reads a schema's file or folder of migrations. Imports only {@code report} and the runtime. */
@NullMarked
package dev.querybundle.processor.schema;

import org.jspecify.annotations.NullMarked;
