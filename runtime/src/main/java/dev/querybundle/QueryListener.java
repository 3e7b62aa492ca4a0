package dev.querybundle;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sees each query that runs on {@link Db#withListener}, never its values. */
@FunctionalInterface
public interface QueryListener {
  /**
   * Called on the caller's thread when a query, batch or stream ends. What it throws is logged and
   * does not affect the call.
   */
  void onQuery(Event event);

  /**
   * Called on the caller's thread when a query, batch or stream begins. Returns the listener that
   * is told of that call's end, which can so hold a timer or a span. What it throws is logged.
   */
  default QueryListener onQueryStart(String queryName) {
    return this;
  }

  /**
   * One finished call. It holds a code and not the exception, whose cause may quote a value.
   * Applications do not implement it, and it may gain methods.
   */
  interface Event {
    /** Returns the name in the bundle. */
    String queryName();

    /** Returns the SQL, with markers for values; for a batch, that of its first item. */
    List<String> sqlStatements();

    /** Returns the time taken, any wait for a connection included. */
    Duration elapsed();

    /** Returns the rows read, or the rows affected by a query that returns none. */
    long rows();

    /** Returns whether the call threw. */
    boolean failed();

    /** Returns the failure's code; null on success, or if the application's own code threw. */
    @Nullable ErrorCode errorCode();
  }
}
