/**
 * Reads and writes JSON of a known shape: children that a query builds, and an application's
 * records. Imports {@code check}, {@code jdbc}, {@code jsontext} and both databases' text forms.
 */
@NullMarked
package dev.querybundle.internal.document;

import org.jspecify.annotations.NullMarked;
