package dev.querybundle.processor.catalog;

/**
 * A column of a table, spelt as the catalog spells it.
 *
 * @param table a {@link Relation#qualifiedName()}
 */
public record ColumnName(String table, String column) {
  @Override
  public String toString() {
    return table + "." + column;
  }
}
