package dev.querybundle.processor.catalog;

import dev.querybundle.spi.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table or view.
 *
 * @param schema empty for one that its bare name finds: SQLite's main and temp, PostgreSQL's public
 * @param definition a view's SELECT; a SQLite virtual table's module; else empty
 * @param primaryKey column names; empty if there is none
 * @param fillsOnInsert whether a trigger or rule may fill or replace what an INSERT stores
 * @param fillsOnUpdate the same for an UPDATE
 */
public record Relation(
    String schema,
    String name,
    Sort sort,
    String definition,
    List<Attribute> columns,
    List<String> primaryKey,
    List<ForeignKey> foreignKeys,
    boolean fillsOnInsert,
    boolean fillsOnUpdate) {
  /** What a relation is. */
  public enum Sort {
    TABLE,
    VIEW,
    MATERIALIZED_VIEW,
    /** A SQLite virtual table or a PostgreSQL foreign one, whose constraints nothing enforces. */
    VIRTUAL
  }

  /**
   * A column.
   *
   * @param declaredType the type as the schema names it, a domain's own name included, with any
   *     length or scale
   * @param type null where SQLite's declared name maps to none
   * @param notNull whether the engine ensures that no row holds null
   * @param domainNotNull whether its type is a NOT NULL domain, which refuses a null that is
   *     written but does not ensure that no row holds one
   * @param hasDefault whether an INSERT may leave it out and still get a value
   * @param generated whether an INSERT cannot give it a value
   * @param hidden whether {@code *} leaves it out
   * @param guaranteed whether the engine ensures the stored type
   * @param dimensions how many a PostgreSQL array is declared with, if that is 2 or more; else 0
   */
  public record Attribute(
      String name,
      String declaredType,
      @Nullable SqlType type,
      boolean notNull,
      boolean domainNotNull,
      boolean hasDefault,
      boolean generated,
      boolean hidden,
      boolean guaranteed,
      int dimensions) {
    public Attribute(
        String name,
        String declaredType,
        @Nullable SqlType type,
        boolean notNull,
        boolean domainNotNull,
        boolean hasDefault,
        boolean generated,
        boolean hidden,
        boolean guaranteed) {
      this(
          name,
          declaredType,
          type,
          notNull,
          domainNotNull,
          hasDefault,
          generated,
          hidden,
          guaranteed,
          0);
    }

    /** Whether a write may give it null. */
    public boolean takesNull() {
      return !notNull && !domainNotNull;
    }
  }

  /**
   * Columns that refer to another table's.
   *
   * @param table a {@link #qualifiedName()}
   */
  public record ForeignKey(List<String> columns, String table, List<String> referenced) {}

  /** What {@code Schema.verify} expects of the live table or view. */
  public Table toTable() {
    List<Table.Field> fields =
        columns.stream().filter(column -> !column.hidden()).map(Relation::toField).toList();
    return new Table(schema, name, sort != Sort.TABLE, fields);
  }

  private static Table.Field toField(Attribute column) {
    return new Table.Field(
        column.name(),
        column.declaredType(),
        column.notNull(),
        column.hasDefault() || column.generated(),
        column.type() == null ? List.of() : column.type().type().labels());
  }

  public String qualifiedName() {
    return schema.isEmpty() ? name : schema + "." + name;
  }
}
