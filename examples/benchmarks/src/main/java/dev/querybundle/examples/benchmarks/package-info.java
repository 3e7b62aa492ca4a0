/** Runs the workloads under JMH and reports on them. Imports the packages beneath it. */
@NullMarked
package dev.querybundle.examples.benchmarks;

import org.jspecify.annotations.NullMarked;
