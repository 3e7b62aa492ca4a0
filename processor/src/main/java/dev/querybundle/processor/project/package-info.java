/**
 * Finds a project's annotations, roots and options, alike for javac and the command line. Imports
 * {@code read}, {@code report}, {@code saved} and {@code schema}.
 */
@NullMarked
package dev.querybundle.processor.project;

import org.jspecify.annotations.NullMarked;
