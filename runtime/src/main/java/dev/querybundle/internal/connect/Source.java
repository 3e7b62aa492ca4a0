package dev.querybundle.internal.connect;

import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Stopper;
import org.jspecify.annotations.Nullable;

/** Lends sessions. */
public interface Source {
  Engine engine();

  /** Gives a session; a wait for one ends early if the stopper fires. */
  Lease acquire(Access access, @Nullable Stopper stopper);

  /** Whether these may name something that only the writing connection can see. */
  default boolean isPrivateToWriter(Command[] commands) {
    return false;
  }

  /** Whether the application can reach a lent connection by other ways than ours. */
  default boolean isShared() {
    return false;
  }

  void close();
}
