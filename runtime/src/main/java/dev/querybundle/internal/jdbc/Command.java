package dev.querybundle.internal.jdbc;

import dev.querybundle.spi.Effect;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A {@link Shape} made ready for one engine's driver. Thread-safe, and shared between calls. */
public interface Command {
  Effect effect();

  /** The SQL, with markers for values. */
  String sql();

  /** Prepares the statement and binds a call's values. */
  Prepared prepare(Session session, @Nullable Object[] values) throws SQLException;

  ResultValues read(Session session, ResultSet rows) throws SQLException;

  /** The quickest way to run this many times inside one transaction; null for one at a time. */
  @Nullable Batch batch(Session session);
}
