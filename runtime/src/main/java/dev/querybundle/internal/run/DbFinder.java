package dev.querybundle.internal.run;

import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.QueryListener;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds our own Db behind an application's wrapper. It travels as the argument of {@link
 * Db#withListener}, which every wrapper passes on; a new method of Db would stop at those that were
 * written without it.
 */
final class DbFinder implements QueryListener {
  private @Nullable DefaultDb found;

  private DbFinder() {}

  static DefaultDb behind(Db wrapper) {
    DbFinder finder = new DbFinder();
    UnsupportedOperationException refusal = null;
    try {
      Db view = wrapper.withListener(finder);
      if (finder.found == null && view != null) {
        // A lazy wrapper may make its view only when that is used.
        Dialect unused = view.dialect();
      }
    } catch (UnsupportedOperationException e) {
      refusal = e;
    }
    if (finder.found == null) {
      throw new QueryException(
          ErrorCode.INVALID_OPTIONS,
          wrapper.getClass().getName()
              + " leads to no database: a wrapper must pass withListener, with its argument, to a Db"
              + " from Db.open, Db.of, Db.joining or Db.managed. A mock cannot run queries",
          Map.of(),
          refusal);
    }
    return finder.found;
  }

  /** A wrapper of several is taken for the first that it calls. */
  void reached(DefaultDb db) {
    if (found == null) {
      found = db;
    }
  }

  @Override
  public void onQuery(Event event) {}
}
