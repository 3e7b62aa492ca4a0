package dev.querybundle.internal.jdbc;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Work that calls a driver or a pool. */
public interface JdbcWork<T extends @Nullable Object> {
  T run() throws SQLException;
}
