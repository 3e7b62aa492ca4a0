package dev.querybundle.migration;

import java.util.List;

/**
 * How a live database differs from the schema that was compiled. An immutable value, whose {@code
 * toString} lists the differences. Applications do not implement it, and later releases may add
 * methods.
 */
public interface Verification {
  /** Returns only those that can break a compiled query or a later migration. */
  List<Difference> differences();

  /** Returns whether the compiled queries can run on the database. */
  boolean fits();

  /** Throws error 4080, which lists the differences, unless the database fits. */
  void requireFit();

  /**
   * One way in which the database does not fit. Applications do not implement it, and later
   * releases may add methods.
   */
  interface Difference {
    /** Returns what is wrong. */
    Kind kind();

    /** Returns a script, a table, {@code table.column}, or a version that is out of reach. */
    String subject();

    /** Returns one sentence that names the subject. */
    String message();
  }

  /**
   * The ways in which a database may not fit. Later releases may add constants, so give a switch a
   * default.
   */
  enum Kind {
    /** A migration has not run. */
    PENDING_MIGRATION,
    /** A script has changed since it ran. */
    EDITED_MIGRATION,
    /** A migration of several transactions has not finished. */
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
}
