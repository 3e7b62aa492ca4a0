package dev.querybundle.migration;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import java.util.List;
import java.util.stream.Collectors;

/**
 * How a live database differs from the schema that was compiled.
 *
 * @param differences only those that can break a compiled query or a later migration
 */
public record Verification(List<Difference> differences) {
  /** Copies the list. */
  public Verification {
    differences = List.copyOf(differences);
  }

  /**
   * One way in which the database does not fit.
   *
   * @param subject a script, a table, or {@code table.column}
   * @param message one sentence that names the subject
   */
  public record Difference(Kind kind, String subject, String message) {}

  /** The ways in which a database may not fit. */
  public enum Kind {
    /** A migration has not run. */
    PENDING_MIGRATION,
    /** A script has changed since it ran. */
    EDITED_MIGRATION,
    /** A migration outside a transaction has not finished. */
    INTERRUPTED_MIGRATION,
    /** A table or view is not there. */
    MISSING_TABLE,
    /** A column is not there. */
    MISSING_COLUMN,
    /** A column's type, nullability, default or enum values have changed. */
    CHANGED_COLUMN,
    /** A new column is NOT NULL with no default, so compiled inserts would fail. */
    NEW_REQUIRED_COLUMN
  }

  /** Returns whether the compiled queries can run on the database. */
  public boolean fits() {
    return differences.isEmpty();
  }

  /** Throws error 4080, which lists the differences, unless the database fits. */
  public void requireFit() {
    if (!fits()) {
      throw new QueryException(ErrorCode.SCHEMA_MISMATCH, toString());
    }
  }

  @Override
  public String toString() {
    return fits()
        ? "the database fits the compiled schema"
        : differences.stream()
            .map(Difference::message)
            .collect(
                Collectors.joining(
                    "\n  ", "the database does not fit the compiled schema:\n  ", ""));
  }
}
