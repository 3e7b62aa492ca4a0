/**
 * Spring Boot's auto-configuration. Only its properties and the names of its configurations are
 * API.
 */
@NullMarked
package dev.querybundle.spring.boot;

import org.jspecify.annotations.NullMarked;
