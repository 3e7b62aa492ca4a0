package dev.querybundle.processor.catalog;

/**
 * A column of a table, with the names that the catalog has.
 *
 * @param table a {@link Relation#qualifiedName()}
 */
public record ColumnName(String table, String column) {
  @Override
  public String toString() {
    return table + "." + column;
  }
}
