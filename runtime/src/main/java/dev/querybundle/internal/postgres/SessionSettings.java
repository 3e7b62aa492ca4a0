package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.OneOffSql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads and writes the settings of a connection: the driver's, and those that the server lists. */
final class SessionSettings {
  private static final String READ_ONLY = "JDBC read-only";
  private static final String NETWORK_TIMEOUT = "JDBC network timeout";

  /** SHOW ALL leaves these out. They come first, as they decide what else may be set. */
  private static final List<String> IDENTITIES = List.of("session_authorization", "role");

  private SessionSettings() {}

  /** In a failed transaction only the driver's: its rollback will put the others back. */
  static Map<String, String> read(PostgresSession session) throws SQLException {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put(READ_ONLY, String.valueOf(session.isMarkedReadOnly()));
    settings.put(NETWORK_TIMEOUT, String.valueOf(session.physical().getNetworkTimeout()));
    // SHOW takes no snapshot, so the application can still set the isolation level.
    try {
      for (String name : IDENTITIES) {
        settings.put(name, session.text("SHOW " + name));
      }
      new OneOffSql(session.connection())
          .list("SHOW ALL", row -> settings.put(row.getString(1), row.getString(2)));
    } catch (SQLException e) {
      if (!PostgresErrors.saysTransactionHasFailed(e)) {
        throw e;
      }
    }
    settings
        .keySet()
        .removeAll(
            List.of("transaction_isolation", "transaction_read_only", "transaction_deferrable"));
    return settings;
  }

  static void write(PostgresSession session, String setting, String value) throws SQLException {
    Connection connection = session.connection();
    switch (setting) {
      case READ_ONLY -> connection.setReadOnly(Boolean.parseBoolean(value));
      case NETWORK_TIMEOUT -> connection.setNetworkTimeout(Runnable::run, Integer.parseInt(value));
      default -> setOnServer(connection, setting, value);
    }
  }

  static void setOnServer(Connection connection, String setting, String value) throws SQLException {
    new OneOffSql(connection).text("SELECT pg_catalog.set_config(?, ?, false)", setting, value);
  }
}
