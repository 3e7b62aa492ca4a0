/**
 * What an application on Spring calls: a {@code Db} on Spring's transactions, and Spring Data's
 * pages.
 */
@NullMarked
package dev.querybundle.spring;

import org.jspecify.annotations.NullMarked;
