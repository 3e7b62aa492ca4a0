package dev.querybundle.internal.connect;

import dev.querybundle.DbOptions;
import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jdbc.Background;
import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.TransactionOwner;
import dev.querybundle.internal.sql.Names;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An embedded database's connections: one that writers queue for, and a pool of readers. A database
 * with no file has only the first. Thread-safe.
 */
final class WriterAndReaders implements ConnectionSource {
  private final Opener opener;
  private final Permits permit;
  private final ConnectionLock turn;
  private final @Nullable Pool readers;
  private volatile Session writer;
  private volatile List<String> privateNames = List.of();

  WriterAndReaders(Opener opener, DbOptions options) {
    this.opener = opener;
    this.permit =
        new Permits(
            1,
            options.maxWait(),
            ErrorCode.BUSY,
            "another thread kept the writing connection for longer than maxWait");
    this.turn = new ConnectionLock(permit, null);
    this.writer = opener.open();
    try {
      boolean shareable = opener.connector().canShare(writer.connection());
      this.readers = shareable ? new Pool(opener, options, false) : null;
      this.privateNames = shareable ? writer.privateNames() : List.of();
    } catch (SQLException e) {
      Failures.cleanUpAfter(e, writer.connection()::close);
      throw ConnectionSources.noConnection(e);
    }
  }

  @Override
  public Engine engine(@Nullable Cancellation cancellation) {
    return opener.connector().engine();
  }

  @Override
  public Lease acquire(Access access, @Nullable Cancellation cancellation) {
    if (readers != null && (access == Access.READ || access == Access.REPLICA)) {
      return readers.acquire(access, cancellation);
    }
    permit.checkOpen();
    WriterLease lease = new WriterLease(turn.isHeldByThisThread(), cancellation);
    try {
      if (lease.isExclusive() && mustReopen()) {
        writer.closeConnection();
        writer = opener.open();
      }
      return lease;
    } catch (RuntimeException | Error e) {
      lease.close();
      throw e;
    }
  }

  /** Without a file, a new connection would be a new, empty database. */
  private boolean mustReopen() {
    return writer.isBroken() && readers != null;
  }

  /** A chance match costs only a wait for the writer. */
  @Override
  public boolean isPrivateToWriter(Command[] commands) {
    List<String> names = privateNames;
    for (int i = 0; !names.isEmpty() && i < commands.length; i++) {
      if (names.stream().anyMatch(Names.lower(commands[i].sql())::contains)) {
        return true;
      }
    }
    return false;
  }

  private void notePrivateNames() {
    if (readers != null && !writer.isBroken()) {
      try {
        privateNames = writer.privateNames();
      } catch (SQLException e) {
        Background.log("The temporary and attached tables could not be listed", e);
      }
    }
  }

  @Override
  public void close() {
    if (readers != null) {
      readers.close();
    }
    permit.close();
    closeWriterIfDone();
  }

  private void closeWriterIfDone() {
    if (permit.isClosed() && permit.hasFree()) {
      writer.closeConnection();
    }
  }

  private final class WriterLease extends LockedLease {
    /** Whether the thread had the writer already: for a stream, a transaction or plain JDBC. */
    private final boolean again;

    WriterLease(boolean again, @Nullable Cancellation cancellation) {
      super(turn, () -> writer, cancellation);
      this.again = again;
    }

    @Override
    public boolean isExclusive() {
      return !again;
    }

    @Override
    public boolean replacesBrokenSession() {
      return readers != null;
    }

    @Override
    public void checkMayWrite(String subject) throws SQLException {
      if (again && writer.owner() != TransactionOwner.NOBODY) {
        throw Failures.of(
            ErrorCode.BUSY,
            subject,
            "this thread's own transaction holds the write lock; run the write on its tx",
            null);
      }
    }

    /** A stream keeps the writer, since another thread's timeout would interrupt it. */
    @Override
    public void pause() {}

    @Override
    public void resume() {}

    @Override
    public void close() {
      notePrivateNames();
      if (!again && mustReopen()) {
        writer.closeConnection();
      }
      super.close();
      closeWriterIfDone();
    }
  }
}
