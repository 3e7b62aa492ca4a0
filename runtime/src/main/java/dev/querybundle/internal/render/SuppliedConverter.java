package dev.querybundle.internal.render;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.QueryListener;
import java.util.List;
import java.util.Objects;

/**
 * A converter of the application's. It travels among a Db's listeners, which every view,
 * transaction and wrapper passes on.
 */
public final class SuppliedConverter implements QueryListener {
  private final Object converter;

  public SuppliedConverter(Object converter) {
    this.converter = Objects.requireNonNull(converter, "converter");
  }

  @Override
  public void onQuery(Event event) {}

  /** The last of this class that was supplied. */
  static <C> C find(List<QueryListener> listeners, Class<C> type, String query) {
    for (int i = listeners.size() - 1; i >= 0; i--) {
      if (listeners.get(i) instanceof SuppliedConverter each && type.isInstance(each.converter)) {
        return type.cast(each.converter);
      }
    }
    throw new QueryException(
        ErrorCode.INVALID_OPTIONS,
        query + ": no " + type.getName() + " was supplied; run it on db.withConverter(converter)");
  }
}
