package dev.querybundle.internal.jdbc;

import java.sql.SQLException;

/** A savepoint that is set and released by statements of their own. */
final class PlainSavepoint implements Savepoint {
  private final Session session;
  private final String name;

  private PlainSavepoint(Session session, String name) {
    this.session = session;
    this.name = name;
  }

  /** Named by its depth, so that an inner one which could not be released is not taken for it. */
  static Savepoint set(Session session) throws SQLException {
    TransactionScope outer = session.scope();
    String name = outer == null ? "querybundle" : "querybundle_in" + outer.depth();
    session.control("SAVEPOINT " + name);
    return new PlainSavepoint(session, name);
  }

  @Override
  public void release(boolean verify) throws SQLException {
    session.control("RELEASE SAVEPOINT " + name);
  }

  @Override
  public void rewind() throws SQLException {
    session.control("ROLLBACK TO SAVEPOINT " + name);
  }

  @Override
  public boolean undo() throws SQLException {
    rewind();
    release(false);
    return true;
  }
}
