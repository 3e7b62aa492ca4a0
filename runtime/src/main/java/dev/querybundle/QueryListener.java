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
   * One finished call. It holds a code and not the exception, whose cause may quote a value.
   *
   * @param queryName the name in the bundle
   * @param sqlStatements the SQL, with markers for values; for a batch, that of its first item
   * @param elapsed the time taken, any wait for a connection included
   * @param rows the rows read, or the rows affected by a query that returns none
   * @param failed whether the call threw
   * @param errorCode the failure's code; null on success, or if the application's own code threw
   */
  record Event(
      String queryName,
      List<String> sqlStatements,
      Duration elapsed,
      long rows,
      boolean failed,
      @Nullable ErrorCode errorCode) {}
}
