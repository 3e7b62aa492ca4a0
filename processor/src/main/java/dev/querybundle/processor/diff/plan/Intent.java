package dev.querybundle.processor.diff.plan;

import java.util.Map;
import java.util.Set;

/**
 * What only the author of a migration can know. Names are written as {@link Name} prints them.
 *
 * @param renames old name to new name
 * @param drops what may be dropped with its data
 * @param conversions columns whose type may change at a loss, each with an SQL expression for its
 *     new value, or an empty string to have the database convert it
 * @param fills columns, each with an SQL expression for the rows that have no value in it
 * @param emptyTables tables that have no rows wherever the migration will run
 */
public record Intent(
    Map<String, String> renames,
    Set<String> drops,
    Map<String, String> conversions,
    Map<String, String> fills,
    Set<String> emptyTables) {
  /** States nothing. */
  public static final Intent NONE = new Intent(Map.of(), Set.of(), Map.of(), Map.of(), Set.of());
}
