package dev.querybundle.internal.connect;

import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Engine;
import org.jspecify.annotations.Nullable;

/** Where calls get their connections. */
public interface ConnectionSource {
  /** Finding out may take a connection; the wait for it ends when the cancellation fires. */
  Engine engine(@Nullable Cancellation cancellation);

  /** Gives a session; every wait for one ends when the cancellation fires. */
  Lease acquire(Access access, @Nullable Cancellation cancellation);

  /** Whether a call from this thread would run inside a transaction that is already open. */
  default boolean isInTransaction(@Nullable Cancellation cancellation) {
    return false;
  }

  /** Whether these may name something that only the writing connection can see. */
  default boolean isPrivateToWriter(Command[] commands) {
    return false;
  }

  /** Whether it is one connection, which the application holds. */
  default boolean isCallersConnection() {
    return false;
  }

  void close();
}
