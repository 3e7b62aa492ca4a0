/** What an application calls: the annotation, {@link dev.querybundle.Db} and the errors. */
@NullMarked
package dev.querybundle;

import org.jspecify.annotations.NullMarked;
