package dev.querybundle.internal.jdbc;

import java.sql.SQLException;

/** A savepoint that is set and released by statements of their own. */
final class PlainSavepoint implements Savepoint {
  // Both engines take a repeated name to mean the latest savepoint.
  private static final String SAVE = "SAVEPOINT querybundle";
  private static final String RELEASE = "RELEASE SAVEPOINT querybundle";
  private static final String UNDO = "ROLLBACK TO SAVEPOINT querybundle";

  private final Session session;

  private PlainSavepoint(Session session) {
    this.session = session;
  }

  static Savepoint set(Session session) throws SQLException {
    session.control(SAVE);
    return new PlainSavepoint(session);
  }

  @Override
  public void release(boolean verify) throws SQLException {
    session.control(RELEASE);
  }

  @Override
  public boolean undo() throws SQLException {
    session.control(UNDO);
    session.control(RELEASE);
    return true;
  }
}
