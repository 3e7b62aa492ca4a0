package dev.querybundle;

/**
 * Every way in which a call can fail. A code keeps its number and meaning in every release. Codes
 * and categories may be added, so a {@code switch} over them needs a {@code default}.
 */
public enum ErrorCode {
  /** The bundle has no query of that name. */
  QUERY_NOT_FOUND(2000, Category.REQUEST, "The bundle has no query of that name."),
  /** A parameter that the query needs was left out. */
  PARAMETER_NOT_PROVIDED(2010, Category.REQUEST, "A parameter that the query needs was left out."),
  /** A parameter has the wrong type or breaks a constraint. */
  PARAMETER_TYPE_MISMATCH(
      2020, Category.REQUEST, "A parameter has the wrong type or breaks a constraint."),
  /** One name is used in two placeholder forms; the build reports it. */
  PARAMETER_NAME_CONFLICT(2030, Category.REQUEST, "One name is used in two placeholder forms."),
  /** The parameters are not well-formed JSON. */
  MALFORMED_JSON(2040, Category.REQUEST, "The parameters are not well-formed JSON."),
  /** The input is past a documented limit. */
  LIMIT_EXCEEDED(2050, Category.REQUEST, "The input is past a documented limit."),
  /** The database or its driver failed. */
  DATABASE_ERROR(3000, Category.DATABASE, "The database or its driver failed."),
  /** A unique key or primary key already holds the value. */
  UNIQUE_VIOLATION(3010, Category.VIOLATION, "A unique or primary key already holds the value."),
  /** A row refers to one that does not exist. */
  FOREIGN_KEY_VIOLATION(3020, Category.VIOLATION, "A row would refer to one that does not exist."),
  /** Null was stored in a NOT NULL column. */
  NOT_NULL_VIOLATION(3030, Category.VIOLATION, "Null was stored in a NOT NULL column."),
  /** A row fails a CHECK constraint. */
  CHECK_VIOLATION(3040, Category.VIOLATION, "A row fails a CHECK constraint."),
  /** A row conflicts with another under an exclusion constraint. */
  EXCLUSION_VIOLATION(
      3050, Category.VIOLATION, "A row conflicts with another under an exclusion constraint."),
  /** A value is too long or too large for its column or type. */
  VALUE_OUT_OF_RANGE(
      3060, Category.VIOLATION, "A value is too long or too large for its column or type."),
  /** One row was demanded and there was none. */
  NO_ROW(3100, Category.RESULT, "One row was demanded and there was none."),
  /** At most one row was demanded and there were more. */
  TOO_MANY_ROWS(3110, Category.RESULT, "At most one row was demanded and there were more."),
  /** A stored value is not of the promised type. */
  COLUMN_MISMATCH(3120, Category.RESULT, "A stored value is not of the promised type."),
  /** The result could not be written to the caller's stream. */
  OUTPUT_FAILED(3130, Category.RESULT, "The result could not be written to the caller's stream."),
  /** The transaction could not be ordered with a concurrent one. */
  SERIALIZATION_FAILURE(
      3200, Category.CONFLICT, "The transaction could not be ordered with a concurrent one."),
  /** The transaction was ended to break a deadlock. */
  DEADLOCK(3210, Category.CONFLICT, "The transaction was ended to break a deadlock."),
  /** Another connection holds a lock that the call needs. */
  BUSY(3220, Category.CONFLICT, "Another connection holds a lock that the call needs."),
  /** The call ran past its time limit and was stopped. */
  TIMEOUT(3300, Category.DATABASE, "The call ran past its time limit and was stopped."),
  /** The call was cancelled or its thread interrupted. */
  CANCELLED(3310, Category.DATABASE, "The call was cancelled or its thread interrupted."),
  /** No connection could be had, or it broke before anything was committed. */
  CONNECTION_FAILED(
      3400, Category.DATABASE, "No connection could be had, or it broke before any commit."),
  /** A commit was cut short, and may or may not have happened. */
  COMMIT_UNKNOWN(3410, Category.DATABASE, "A commit was cut short, and may have happened."),
  /** A write met a read-only transaction, database or file. */
  READ_ONLY(3420, Category.DATABASE, "A write met a read-only transaction, database or file."),
  /** The database or its disk is full. */
  DATABASE_FULL(3430, Category.DATABASE, "The database or its disk is full."),
  /** A Db, a transaction or a stream was used after its end. */
  CLOSED(3500, Category.USAGE, "A Db, a transaction or a stream was used after its end."),
  /** An earlier failure undid the transaction, so it cannot go on or commit. */
  TRANSACTION_ABORTED(3510, Category.USAGE, "An earlier failure undid the transaction."),
  /** A write was tried on a connection whose transaction belongs to an open stream. */
  WRITE_DURING_STREAM(
      3520, Category.USAGE, "A write met a transaction that belongs to an open stream."),
  /** The database is not of a dialect that the bundle declares. */
  WRONG_DIALECT(3530, Category.USAGE, "The database is not of a dialect that the bundle declares."),
  /** The options cannot apply here, such as an isolation level on a nested transaction. */
  INVALID_OPTIONS(3540, Category.USAGE, "The options cannot apply here."),
  /** A migration's statement or data step failed. */
  MIGRATION_FAILED(4000, Category.MIGRATION, "A migration's statement or data step failed."),
  /** A script was edited after it was applied. */
  MIGRATION_EDITED(4010, Category.MIGRATION, "A script was edited after it was applied."),
  /** The database has migrations that the application lacks. */
  DATABASE_TOO_NEW(4020, Category.MIGRATION, "The database is newer than the application."),
  /** The database is older than the oldest migration kept. */
  DATABASE_TOO_OLD(4030, Category.MIGRATION, "The database is older than the oldest migration."),
  /** A pending version lies below an applied one. */
  MIGRATION_OUT_OF_ORDER(4040, Category.MIGRATION, "A pending version lies below an applied one."),
  /** The database has tables and no history. */
  HISTORY_MISSING(4050, Category.MIGRATION, "The database has tables and no history."),
  /** A migration outside a transaction stopped halfway. */
  MIGRATION_INTERRUPTED(
      4060, Category.MIGRATION, "A migration outside a transaction stopped halfway."),
  /** A script declares a data step that was not supplied. */
  STEP_MISSING(4070, Category.MIGRATION, "A script declares a data step that was not supplied."),
  /** The live database does not fit what was compiled. */
  SCHEMA_MISMATCH(4080, Category.MIGRATION, "The live database does not fit what was compiled."),
  /** Migrating is not safe on this connection, or the history cannot be read or taken over. */
  MIGRATION_REFUSED(4090, Category.MIGRATION, "Migrating is not safe here; the message says why.");

  /** Who can do something about a failure. */
  public enum Category {
    /** The caller's name or parameters are wrong. */
    REQUEST,
    /** The write breaks one of the schema's constraints. */
    VIOLATION,
    /** The rows are not what was demanded. */
    RESULT,
    /** Concurrent work got in the way; running the transaction again may succeed. */
    CONFLICT,
    /** The database failed or could not be reached. */
    DATABASE,
    /** The program uses the API wrongly. */
    USAGE,
    /** The database and the migrations disagree. */
    MIGRATION
  }

  private final int code;
  private final Category category;
  private final String description;

  ErrorCode(int code, Category category, String description) {
    this.code = code;
    this.category = category;
    this.description = description;
  }

  /** Returns the stable number. */
  public int code() {
    return code;
  }

  /** Returns the kind of failure. */
  public Category category() {
    return category;
  }

  /** Returns one sentence that is safe to show to a client. */
  public String description() {
    return description;
  }
}
