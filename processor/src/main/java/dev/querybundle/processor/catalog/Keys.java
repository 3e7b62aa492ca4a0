package dev.querybundle.processor.catalog;

import java.util.List;
import java.util.Map;

/**
 * What tells the rows of a table apart.
 *
 * @param equalities by column; one whose comparisons are not understood is missing
 * @param unique the sets of columns in which no two rows are equal by these, at any moment
 */
public record Keys(Map<String, Equality> equalities, List<List<String>> unique) {}
