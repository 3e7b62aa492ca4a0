package dev.querybundle;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A write broke a unique, foreign key, NOT NULL, CHECK or exclusion constraint, or a value does not
 * fit its type. It tells as much as the engine names: SQLite names no unique constraint, and
 * nothing of a foreign key.
 */
public final class ViolationException extends QueryException {
  private static final long serialVersionUID = 1L;

  /** The columns, in the constraint's order. */
  private final String[] columns;

  /** Makes an exception; what the engine does not name is null or empty. */
  public ViolationException(
      ErrorCode errorCode,
      String message,
      @Nullable String constraint,
      @Nullable String table,
      List<String> columns,
      @Nullable Throwable cause) {
    super(errorCode, message, named(constraint, table, columns), cause);
    this.columns = columns.toArray(new String[0]);
  }

  private static Map<String, String> named(
      @Nullable String constraint, @Nullable String table, List<String> columns) {
    Map<String, String> named = new HashMap<>();
    if (constraint != null) {
      named.put("constraint", constraint);
    }
    if (table != null) {
      named.put("table", table);
    }
    if (!columns.isEmpty()) {
      named.put("columns", String.join(", ", columns));
    }
    return named;
  }

  /** Returns the constraint's name; for an unnamed CHECK on SQLite, its expression. */
  public @Nullable String constraint() {
    return metadata().get("constraint");
  }

  /** Returns the name of the constraint's table. */
  public @Nullable String table() {
    return metadata().get("table");
  }

  /** Returns the constraint's columns. */
  public List<String> columns() {
    return List.of(columns);
  }
}
