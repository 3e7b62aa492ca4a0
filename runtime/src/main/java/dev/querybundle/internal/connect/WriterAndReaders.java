package dev.querybundle.internal.connect;

import dev.querybundle.DbOptions;
import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jdbc.Background;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.Stopper;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * An embedded database's connections: one that writers queue for, and as many as readers need. A
 * database with no file has only the first. Thread-safe.
 */
final class WriterAndReaders implements Source {
  private final Opener opener;
  private final Permits turn;
  private final @Nullable Pool readers;
  private volatile Session writer;
  private volatile List<String> privateNames = List.of();
  private @Nullable Thread holder;
  private int holds;
  private boolean lentOn;
  private boolean closed;

  WriterAndReaders(Opener opener, DbOptions options) {
    this.opener = opener;
    this.turn = new Permits(1, options.maxWait());
    this.writer = opener.open();
    try {
      boolean shareable = opener.connector().canShare(writer.connection());
      this.readers = shareable ? new Pool(opener, options, false) : null;
      this.privateNames = shareable ? writer.privateNames() : List.of();
    } catch (SQLException e) {
      Opener.closeAfter(writer.connection(), e);
      throw Sources.noConnection(e);
    }
  }

  @Override
  public Engine engine() {
    return opener.connector().engine();
  }

  @Override
  public Lease acquire(Access access, @Nullable Stopper stopper) {
    if (readers != null && (access == Access.READ || access == Access.REPLICA)) {
      return readers.acquire(access, stopper);
    }
    if (!reenter(access)) {
      if (!turn.take(stopper)) {
        throw Failures.of(
            ErrorCode.BUSY,
            Sources.SUBJECT,
            "another thread kept the writing connection for longer than maxWait",
            null);
      }
      try {
        enter();
      } catch (RuntimeException | Error e) {
        turn.give();
        throw e;
      }
    }
    return new Turn();
  }

  /** A chance match costs only a wait for the writer. */
  @Override
  public boolean isPrivateToWriter(Command[] commands) {
    List<String> names = privateNames;
    for (int i = 0; !names.isEmpty() && i < commands.length; i++) {
      if (names.stream().anyMatch(commands[i].sql().toLowerCase(Locale.ROOT)::contains)) {
        return true;
      }
    }
    return false;
  }

  /** A thread with a stream or a transaction open must not wait for itself. */
  private synchronized boolean reenter(Access access) {
    if (closed) {
      throw Sources.closed();
    }
    if (holder != Thread.currentThread()) {
      return false;
    }
    if (access == Access.WRITE && writer.scope() != null) {
      throw Failures.of(
          ErrorCode.BUSY,
          Sources.SUBJECT,
          "this thread's own transaction holds the write lock; run the write on its tx",
          null);
    }
    holds++;
    return true;
  }

  private synchronized void enter() {
    if (closed) {
      throw Sources.closed();
    }
    // Without a file, a new connection would be a new, empty database.
    if (writer.isBroken() && readers != null) {
      Opener.close(writer);
      writer = opener.open();
    }
    holder = Thread.currentThread();
    holds = 1;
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

  private synchronized void leave() {
    if (--holds > 0) {
      notePrivateNames();
      return;
    }
    holder = null;
    if (lentOn) {
      lentOn = false;
      Opener.tidy(writer);
    }
    notePrivateNames();
    if (closed || (writer.isBroken() && readers != null)) {
      Opener.close(writer);
    }
    turn.give();
  }

  @Override
  public void close() {
    if (readers != null) {
      readers.close();
    }
    synchronized (this) {
      closed = true;
      if (holds == 0) {
        Opener.close(writer);
      }
    }
  }

  private final class Turn implements Lease {
    @Override
    public Session session() {
      return writer;
    }

    @Override
    public void beforePlainJdbc() {
      lentOn = true;
    }

    @Override
    public void close() {
      leave();
    }
  }
}
