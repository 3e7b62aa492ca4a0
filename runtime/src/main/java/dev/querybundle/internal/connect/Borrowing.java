package dev.querybundle.internal.connect;

import dev.querybundle.Db;
import dev.querybundle.internal.jdbc.Background;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.Stopper;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Borrows from an application's data source, and returns each connection as it came. */
final class Borrowing implements Source {
  private final DataSource dataSource;
  private final boolean joining;
  private final Db.@Nullable ConnectionHook onConnect;
  private final Set<Connection> hooked =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
  private volatile @Nullable Engine engine;

  Borrowing(DataSource dataSource, boolean joining, Db.@Nullable ConnectionHook onConnect) {
    this.dataSource = dataSource;
    this.joining = joining;
    this.onConnect = onConnect;
  }

  @Override
  public Engine engine() {
    if (engine == null) {
      try (Connection connection = dataSource.getConnection()) {
        // Asked for metadata with autocommit off, HikariCP would roll back its own set-up of a new
        // connection, such as its schema.
        engine =
            Sources.engineOf(
                connection.isWrapperFor(Connection.class)
                    ? connection.unwrap(Connection.class)
                    : connection);
      } catch (SQLException e) {
        throw Sources.noConnection(e);
      }
    }
    return Objects.requireNonNull(engine);
  }

  @Override
  public Lease acquire(Access access, @Nullable Stopper stopper) {
    Engine known = engine();
    try {
      Connection connection = dataSource.getConnection();
      boolean joined = false;
      if (joining && !autoCommitOf(connection)) {
        joined = new BoundConnections(dataSource, known).isBound(connection);
        connection = dataSource.getConnection();
      }
      return lend(known, connection, joined);
    } catch (SQLException e) {
      throw Sources.noConnection(e);
    }
  }

  private static boolean autoCommitOf(Connection connection) throws SQLException {
    try {
      return connection.getAutoCommit();
    } catch (SQLException | RuntimeException e) {
      Opener.closeAfter(connection, e);
      throw e;
    }
  }

  private Loan lend(Engine known, Connection connection, boolean joined) throws SQLException {
    Loan loan = null;
    try {
      Session session = known.attach(connection);
      boolean autoCommit = connection.getAutoCommit();
      boolean ours =
          autoCommit || (!joined && !session.streamOwnsTransaction() && takeOver(session));
      loan = new Loan(session, ours, autoCommit);
      if (onConnect != null && !hooked.contains(session.physical())) {
        onConnect.setUp(session.physical());
        hooked.add(session.physical());
      }
      return loan;
    } catch (SQLException | RuntimeException | Error e) {
      if (loan == null) {
        Opener.closeAfter(connection, e);
      } else {
        loan.close();
      }
      throw e;
    }
  }

  private boolean takeOver(Session session) throws SQLException {
    try {
      session.connection().setAutoCommit(true);
      return true;
    } catch (SQLException e) {
      // A JTA pool closes its wrappers inside a transaction too, but forbids autocommit there.
      if (joining && !session.connection().isClosed()) {
        return false;
      }
      throw e;
    }
  }

  @Override
  public void close() {}

  private final class Loan implements Lease {
    private final Session session;
    private final boolean ours;
    private final boolean autoCommitFound;
    private boolean lentOn;

    /** The loan is ours unless its transaction belongs to somebody else. */
    Loan(Session session, boolean ours, boolean autoCommitFound) {
      this.session = session;
      this.ours = ours;
      this.autoCommitFound = autoCommitFound;
    }

    @Override
    public Session session() {
      return session;
    }

    @Override
    public void beforePlainJdbc() throws SQLException {
      // A framework may have begun its transaction by SQL, with autocommit on.
      lentOn = !(joining && session.hasOpenTransaction());
    }

    @Override
    public void close() {
      try (Connection connection = session.connection()) {
        if (ours && !connection.isClosed()) {
          if (lentOn) {
            session.abandonTransaction();
          }
          if (!autoCommitFound) {
            connection.setAutoCommit(false);
          }
        }
      } catch (SQLException e) {
        if (!session.isBroken()) {
          Background.log("A connection could not be returned to its data source", e);
        }
      }
    }
  }
}
