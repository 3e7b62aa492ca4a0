package dev.querybundle.processor.engine.postgres;

import dev.querybundle.internal.jdbc.OneOffSql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** Runs queries on the system catalogs. */
record CatalogReader(OneOffSql database) {
  /** The catalogs could not be read, most likely because the server has gone. */
  static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Failure(SQLException cause) {
      super(cause.getMessage(), cause);
    }
  }

  <T> List<T> list(String sql, OneOffSql.Reader<T> reader, Object... arguments) {
    try {
      return List.copyOf(database.list(sql, reader, arguments));
    } catch (SQLException e) {
      throw new Failure(e);
    }
  }

  List<String> texts(String sql, Object... arguments) {
    return list(sql, row -> row.getString(1), arguments);
  }

  static List<String> strings(ResultSet row, String column) throws SQLException {
    return List.of((String[]) row.getArray(column).getArray());
  }
}
