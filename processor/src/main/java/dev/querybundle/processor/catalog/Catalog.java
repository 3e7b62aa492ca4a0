package dev.querybundle.processor.catalog;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A schema's contents at one point. Names are given unquoted, and on PostgreSQL already folded. */
public interface Catalog {
  /** The schema's own tables and views, in order of name. */
  List<Relation> relations();

  /** The relation that this name finds, the engine's own included. */
  Optional<Relation> relation(@Nullable String schema, String name);

  /** Every overload, in any schema, of a function's name or an operator's symbol. */
  List<Routine> routines(String name);

  /** Of a table or a materialized view. */
  Keys keys(Relation table);

  /** Whether a rule or a foreign partition may decide how many rows a write to a table affects. */
  default boolean divertsWrites(Relation table) {
    return false;
  }

  /** Whether SQLite's IGNORE, in a constraint or a trigger, may skip a row of a write. */
  default boolean ignoresRows(Relation table) {
    return false;
  }

  /**
   * Whether a NOT NULL column's own ON CONFLICT clause, or its being the rowid, lets SQLite be
   * given null for it without failing.
   */
  default boolean absorbsNull(ColumnName column, boolean inserting) {
    return false;
  }

  /** Whether a replica may refuse to read this relation, or lack what the primary has in it. */
  default boolean needsPrimary(Relation relation) {
    return false;
  }

  /** The columns whose definition, or whose view's, is newer than a materialized view. */
  default Set<ColumnName> changedSince(Relation view) {
    return Set.of();
  }

  /** Whether the name {@code rowid} means something in this relation, as it may on SQLite. */
  default boolean hasRowid(Relation relation) {
    return false;
  }

  /** The column that is another name for the rowid; empty if there is none. */
  default String rowidKey(Relation relation) {
    return "";
  }
}
