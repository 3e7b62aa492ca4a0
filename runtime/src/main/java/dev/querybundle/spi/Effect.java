package dev.querybundle.spi;

/** What running a statement may do. */
public enum Effect {
  /** Proven to write and lock nothing, so a reading connection or a replica will do. */
  READ,
  /** A query that shows no sign of writing, but is not proven to be safe on a replica. */
  SELECT,
  /** A query that may write or lock, through a function, a CTE or a locking clause. */
  CALL,
  /** INSERT, UPDATE, DELETE or MERGE: the only kind that counts towards rows affected. */
  WRITE,
  /** Anything else, such as DDL or a pragma. */
  COMMAND
}
