package dev.querybundle.internal.run;

import dev.querybundle.QueryException;
import dev.querybundle.QueryListener;
import dev.querybundle.internal.jdbc.Background;
import dev.querybundle.internal.render.Call;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells a Db's listeners of one call. What they throw is logged, or a committed write would look as
 * if it had failed.
 */
final class CallReport {
  private final String name;
  private final List<QueryListener> listeners;
  private final long startNanos = System.nanoTime();

  private CallReport(String name, List<QueryListener> listeners) {
    this.name = name;
    this.listeners = listeners;
  }

  /** Tells of the start; null if nobody listens. */
  static @Nullable CallReport start(DefaultDb db, String name) {
    if (db.listeners().isEmpty()) {
      return null;
    }
    List<QueryListener> started = new ArrayList<>(db.listeners().size());
    for (QueryListener listener : db.listeners()) {
      try {
        started.add(listener.onQueryStart(name));
      } catch (RuntimeException e) {
        Background.log("A QueryListener threw", e);
      }
    }
    return new CallReport(name, started);
  }

  void end(@Nullable Call call, long rows, @Nullable Throwable failure) {
    QueryListener.Event event =
        new FinishedCall(
            name,
            call == null ? List.of() : call.sqlStatements(),
            Duration.ofNanos(System.nanoTime() - startNanos),
            failure == null ? rows : 0,
            failure != null,
            failure instanceof QueryException ours ? ours.errorCode() : null);
    for (QueryListener listener : listeners) {
      try {
        listener.onQuery(event);
      } catch (RuntimeException e) {
        Background.log("A QueryListener threw", e);
      }
    }
  }
}
