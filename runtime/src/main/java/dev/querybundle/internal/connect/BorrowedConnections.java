package dev.querybundle.internal.connect;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Background;
import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.PlainJdbc;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.TransactionOwner;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Borrows from an application's data source, and returns each connection as it came. */
final class BorrowedConnections implements ConnectionSource {
  private final DataSource dataSource;
  private final boolean joining;
  private final Db.@Nullable Framework framework;
  private final Db.@Nullable ConnectionHook onConnect;
  private final Set<Connection> hooked =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
  private volatile @Nullable Engine engine;
  private volatile boolean seenToBind;

  /**
   * Borrows nothing yet.
   *
   * @param joining whether a framework may have a transaction open
   * @param framework says whether it has; without one, the data source is probed
   */
  BorrowedConnections(
      DataSource dataSource,
      boolean joining,
      Db.@Nullable Framework framework,
      Db.@Nullable ConnectionHook onConnect) {
    this.dataSource = Objects.requireNonNull(dataSource, "dataSource");
    this.joining = joining;
    this.framework = framework;
    this.onConnect = onConnect;
  }

  @Override
  public Engine engine(@Nullable Cancellation cancellation) {
    if (engine == null) {
      engine = ConnectionSources.waitFor(this::findEngine, cancellation);
    }
    return Objects.requireNonNull(engine);
  }

  private Engine findEngine() throws SQLException {
    try (Connection connection = dataSource.getConnection()) {
      // Asked for metadata with autocommit off, HikariCP would roll back its own set-up of a new
      // connection, such as its schema.
      return ConnectionSources.engineOf(
          connection.isWrapperFor(Connection.class)
              ? connection.unwrap(Connection.class)
              : connection);
    }
  }

  @Override
  public Lease acquire(Access access, @Nullable Cancellation cancellation) {
    Engine known = engine(cancellation);
    Session session =
        ConnectionSources.waitFor(() -> Opener.borrow(dataSource, known), cancellation);
    Loan loan = new Loan(session);
    try {
      loan.settleOwner(known);
      if (loan.joined && access == Access.WRITE && !session.isRemote()) {
        // A failure of the framework's own may have undone the transaction; the write would then
        // commit.
        session.afterUnknownWork();
      }
      if (onConnect != null && !hooked.contains(session.physical())) {
        PlainJdbc.runHook(known.attach(session.physical()), onConnect);
        hooked.add(session.physical());
      }
      return loan;
    } catch (SQLException e) {
      loan.close();
      throw ConnectionSources.noConnection(e);
    } catch (RuntimeException | Error e) {
      loan.close();
      throw e;
    }
  }

  @Override
  public boolean isInTransaction(@Nullable Cancellation cancellation) {
    try {
      return framework != null
          ? framework.holdsTransaction()
          : joining && new BoundConnections(dataSource, engine(cancellation)).isInTransaction();
    } catch (SQLException e) {
      throw ConnectionSources.noConnection(e);
    }
  }

  @Override
  public void close() {}

  private final class Loan implements Lease {
    private final Session session;
    private boolean joined;
    private boolean turnedAutoCommitOn;

    Loan(Session session) {
      this.session = session;
    }

    /** Afterwards the connection is in a transaction that we join, or else in autocommit. */
    void settleOwner(Engine known) throws SQLException {
      if (joining) {
        session.markShared();
      }
      joined = session.streamsOwnTransaction() || (joining && isInFrameworksTransaction(known));
      if (joined || session.connection().getAutoCommit()) {
        return;
      }
      try {
        session.connection().setAutoCommit(true);
        turnedAutoCommitOn = true;
      } catch (SQLException e) {
        // A JTA pool forbids autocommit inside its transaction.
        if (!joining || framework != null || session.connection().isClosed()) {
          throw e;
        }
        joined = true;
      }
    }

    private boolean isInFrameworksTransaction(Engine known) throws SQLException {
      BoundConnections bound = new BoundConnections(dataSource, known);
      if (framework == null) {
        return session.owner() != TransactionOwner.NOBODY && bound.isBound(session);
      }
      if (!framework.holdsTransaction()) {
        return false;
      }
      // On a bare pool the write would be in a transaction that nobody commits.
      if (!seenToBind && !bound.isBound(session)) {
        throw new QueryException(
            ErrorCode.INVALID_OPTIONS,
            "the framework holds a transaction, but the data source does not hand out its"
                + " connection; with Spring, pass a TransactionAwareDataSourceProxy");
      }
      seenToBind = true;
      if (framework.isReadOnly()) {
        session.markReadOnly();
      }
      return true;
    }

    @Override
    public Session session() {
      return session;
    }

    @Override
    public boolean isExclusive() {
      return !joining;
    }

    @Override
    public void checkMayWrite(String subject) throws SQLException {
      if (!joined && !turnedAutoCommitOn && session.owner() == TransactionOwner.CALLER) {
        throw Failures.of(
            ErrorCode.INVALID_OPTIONS,
            subject,
            "the data source lent a connection inside a transaction that was begun by SQL, and"
                + " nothing says who will commit it; end it before the connection is returned",
            null);
      }
    }

    @Override
    public void close() {
      try (Connection connection = session.connection()) {
        if (turnedAutoCommitOn && !connection.isClosed()) {
          connection.setAutoCommit(false);
        }
      } catch (SQLException e) {
        if (!session.isBroken()) {
          Background.log("A connection could not be returned to its data source", e);
        }
      }
    }
  }
}
