package dev.querybundle.internal.connect;

import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Session;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One call's exclusive use of a connection that other calls share. */
public class LockedLease implements Lease {
  private final ConnectionLock turn;
  private final Supplier<Session> session;
  private @Nullable ConnectionLock taken;
  private boolean nested;

  /** Waits for the turn. The session is asked for only while that is held. */
  public LockedLease(
      ConnectionLock turn, Supplier<Session> session, @Nullable Cancellation cancellation) {
    this.turn = turn;
    this.session = session;
    this.taken = turn.take(cancellation);
  }

  @Override
  public final Session session() {
    return session.get();
  }

  @Override
  public final ConnectionLock newTurn() {
    nested = true;
    return Objects.requireNonNull(taken).nest();
  }

  @Override
  public void pause() {
    give();
  }

  @Override
  public void resume() {
    taken = turn.take(null);
  }

  @Override
  public void close() {
    give();
  }

  private void give() {
    if (taken != null) {
      if (nested) {
        taken.unnest();
      }
      ConnectionLock innermost = taken;
      taken = null;
      turn.give(innermost);
    }
  }
}
