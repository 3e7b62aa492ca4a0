package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.JoinedCommands;
import dev.querybundle.internal.jdbc.Prepared;
import dev.querybundle.internal.jdbc.Session;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGStatement;

/** Joins statements into texts, each of which pgjdbc sends without waiting in between. */
final class JoinedText implements JoinedCommands {
  /**
   * Past 255 the driver waits for the server, and outside a transaction so commits what it has
   * sent.
   */
  private static final int MAX_STATEMENTS = 200;

  /**
   * What the sockets hold. A client that still writes while the server waits for it to read would
   * wait for ever.
   */
  private static final int MAX_BYTES = 48 << 10;

  /** The messages that parse, bind, describe and execute a statement. */
  private static final int BYTES_PER_STATEMENT = 80;

  /**
   * Connections, locks, conflicts, resources and cancels: neither the statement's fault nor quick.
   */
  private static final Pattern OF_CIRCUMSTANCE =
      Pattern.compile("(01|08|25|40|53|55P03|57|58|XX|null).*");

  private final PostgresSession session;
  private final List<Trip> trips = new ArrayList<>();
  private @Nullable InlineSavepoint savepoint;
  private boolean ownTransaction;
  private @Nullable Results open;
  private int sent;
  private int suspects = 1;
  private boolean failedToRun;

  /** The statements of one round trip. */
  private static final class Trip {
    final StringBuilder text = new StringBuilder();
    final List<ParameterLayout> layouts = new ArrayList<>();
    final List<@Nullable Object[]> values = new ArrayList<>();
    long bytes;
    boolean binary = true;
    boolean preparable = true;
  }

  JoinedText(PostgresSession session) {
    this.session = session;
  }

  @Override
  public void add(Command given, @Nullable Object[] values, boolean read) throws SQLException {
    PostgresCommand command = (PostgresCommand) given;
    ParameterLayout layout = command.wiring(session, values);
    long bytes = BYTES_PER_STATEMENT + layout.weight(values);
    Trip trip = trips.isEmpty() ? null : trips.get(trips.size() - 1);
    if (trip == null || trip.layouts.size() == MAX_STATEMENTS || trip.bytes + bytes > MAX_BYTES) {
      // The server answers nothing of size until it has read the first statement, however long.
      trip = new Trip();
      trips.add(trip);
    } else {
      trip.bytes += bytes;
      trip.text.append("\n;");
    }
    trip.text.append(layout.sql());
    trip.layouts.add(layout);
    trip.values.add(values);
    trip.binary &= !read || command.takesBinary();
    // The driver has the server describe a prepared statement with an untyped value, and from then
    // on waits for the server before it, unless its rows are of a fixed size.
    trip.preparable &=
        !command.needsNewPlan(session) && !(command.givesRows() && layout.hasUntyped());
  }

  @Override
  public boolean makeAtomic(boolean provenRead) throws SQLException {
    if (trips.size() > 1) {
      return false;
    }
    if (session.isInTransaction()) {
      savepoint = InlineSavepoint.aroundText(session);
    } else {
      // Without BEGIN, the server would commit wherever the driver chose to wait.
      ownTransaction = !provenRead;
    }
    return true;
  }

  @Override
  public Prepared next() throws SQLException {
    if (open == null) {
      session.checkNotStopped("pipeline");
      open = send(trips.get(sent++));
    }
    return open;
  }

  private Results send(Trip trip) throws SQLException {
    session.beforeEachWrite();
    InlineSavepoint riding = savepoint != null ? savepoint : session.dueSavepoint();
    String text = trip.text.toString();
    if (ownTransaction) {
      text = "BEGIN; " + text + "\n;COMMIT";
    } else if (riding != null) {
      text = savepoint != null ? riding.around(text) : riding.before(text);
    }
    // Each ending keeps the driver from lending what it has prepared for another use of the text.
    text += trip.preparable ? "\n" : "\n ";
    boolean kept = KeptTexts.of(session.physical()).admits(text, trip.layouts.size());
    // A pool would close each statement, and HikariCP drop the connection over an outdated one.
    // This tells the pool that there is work to roll back if the transaction is abandoned.
    session.connection().getMetaData();
    PreparedStatement statement =
        session
            .physical()
            .prepareStatement(
                text,
                ResultSet.TYPE_FORWARD_ONLY,
                trip.binary ? ResultSet.CONCUR_READ_ONLY : ResultSet.CONCUR_UPDATABLE);
    if (!kept || !trip.preparable) {
      statement.unwrap(PGStatement.class).setPrepareThreshold(0);
    }
    statement.setFetchSize(0);
    int bound = 0;
    for (int i = 0; i < trip.layouts.size(); i++) {
      trip.layouts.get(i).bind(statement, bound, trip.values.get(i));
      bound += trip.layouts.get(i).markers();
    }
    if (riding != null) {
      riding.noteSent();
    }
    try {
      ResultSet first = session.execute(statement, false);
      return new Results(
          statement, trip.layouts.size(), kept, ownTransaction || riding != null, first);
    } catch (SQLException e) {
      suspects = trip.layouts.size();
      failedToRun = true;
      throw e;
    }
  }

  @Override
  public int suspects() {
    return suspects;
  }

  @Override
  public boolean isWorthRepeating(SQLException failure) {
    return failedToRun
        && !(failure instanceof Standbys.Unconfirmed)
        && !OF_CIRCUMSTANCE.matcher(String.valueOf(failure.getSQLState())).matches();
  }

  @Override
  public void abandon(Throwable failure) {
    try {
      if (open != null) {
        open.close();
      }
      if (failedToRun && savepoint != null) {
        savepoint.undo();
      } else if (failedToRun && ownTransaction) {
        session.abandonTransaction();
      }
    } catch (SQLException e) {
      failure.addSuppressed(e);
      session.discard();
    }
  }

  /** The results of a round trip, given one for each execution. */
  private final class Results extends Prepared {
    private final boolean kept;
    private final @Nullable ResultSet first;
    private boolean pastFirst;
    private int left;

    Results(
        PreparedStatement statement,
        int count,
        boolean kept,
        boolean firstIsOurs,
        @Nullable ResultSet first) {
      super(statement);
      this.left = count;
      this.kept = kept;
      this.pastFirst = firstIsOurs;
      this.first = first;
    }

    @Override
    public @Nullable ResultSet execute(Session unused, boolean onlyReads) throws SQLException {
      left--;
      ResultSet rows = pastFirst ? nextResult() : first;
      pastFirst = true;
      return rows;
    }

    @Override
    public void release() throws SQLException {
      if (left == 0) {
        close();
      }
    }

    @Override
    public void discard(Throwable failure) {}

    /**
     * Closing is what puts a text in the driver's cache. One that was never prepared holds nothing
     * else.
     */
    void close() throws SQLException {
      open = null;
      if (kept) {
        statement().close();
      }
    }
  }
}
