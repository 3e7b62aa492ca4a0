package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.Savepoint;
import java.sql.SQLException;

/**
 * One call's savepoint, which is sent with the call's first statement and so costs no round trip.
 * In a transaction that we will end, the first few are left for its end to release.
 */
final class InlineSavepoint implements Savepoint {
  /** Each holds a lock until the transaction ends, and gives its statement a text of its own. */
  static final int MAX_LEFT_STANDING = 8;

  private static final String NO_SUCH_SAVEPOINT = "3B001";

  private final PostgresSession session;
  private final String name;
  private final boolean mayStand;
  private boolean sent;

  private InlineSavepoint(PostgresSession session, String name, boolean mayStand) {
    this.session = session;
    this.name = name;
    this.mayStand = mayStand;
  }

  static InlineSavepoint toBeReleased(PostgresSession session) {
    return new InlineSavepoint(session, "querybundle_call", false);
  }

  /**
   * The number must be unique in the transaction: where setting this one fails, its undo must not
   * find an earlier call's.
   */
  static InlineSavepoint toBeLeftStanding(PostgresSession session, int number) {
    return new InlineSavepoint(session, "querybundle_" + number, true);
  }

  /** One that a text sets and releases by itself. */
  static InlineSavepoint aroundText(PostgresSession session) {
    return new InlineSavepoint(session, "querybundle_read", false);
  }

  boolean isSent() {
    return sent;
  }

  /** Sets it by itself, ahead of work that cannot carry it. */
  void send() throws SQLException {
    sent = true;
    session.control(command("SAVEPOINT"));
  }

  /** The text that sets it and then runs this SQL. */
  String before(String sql) {
    return command("SAVEPOINT") + "; " + sql;
  }

  /** The text that sets it, runs this SQL and releases it. */
  String around(String sql) {
    return before(sql) + "\n;" + command("RELEASE");
  }

  void noteSent() {
    sent = true;
  }

  void goBackAndRelease() throws SQLException {
    session.control(command("ROLLBACK TO") + "; " + command("RELEASE"));
  }

  @Override
  public void release(boolean verify) throws SQLException {
    session.forget(this);
    if (sent && (!mayStand || verify)) {
      session.control(command("RELEASE"));
    }
  }

  @Override
  public void rewind() throws SQLException {
    if (sent) {
      session.control(command("ROLLBACK TO"));
    }
  }

  @Override
  public boolean undo() throws SQLException {
    session.forget(this);
    try {
      if (sent) {
        goBackAndRelease();
      }
      return sent;
    } catch (SQLException e) {
      // The transaction had failed already, so the server refused to set it.
      if (NO_SUCH_SAVEPOINT.equals(e.getSQLState())) {
        return false;
      }
      throw e;
    }
  }

  private String command(String verb) {
    return verb + ' ' + name;
  }
}
