package dev.querybundle.internal.postgres;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Connector;
import dev.querybundle.internal.jdbc.Engine;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Locale;
import java.util.Properties;
import org.postgresql.Driver;
import org.postgresql.PGConnection;

/**
 * Opens PostgreSQL from a JDBC URL or a {@code postgres://} one. The driver gets the credentials
 * and all other settings apart from the URL, which it quotes in errors and logs.
 */
public final class PostgresConnector implements Connector {
  private final Properties settings = new Properties();
  private final String url;

  public PostgresConnector(String given) {
    settings.setProperty("logServerErrorDetail", "false");
    settings.setProperty("tcpKeepAlive", "true");
    String rest = given.substring(given.indexOf(':', "jdbc:".length()) + 1);
    int query = rest.indexOf('?');
    String place = query < 0 ? rest : rest.substring(0, query);
    if (place.startsWith("//")) {
      place = "//" + takeCredentials(place.substring(2));
      place += place.indexOf('/', 2) < 0 ? "/" : "";
      if (!place.matches("//[^/:]*(:\\d+(,[^/:]*)?|\\[[^/\\]]*]|:[^/\\]]*]|,[^/:]*)*/[^/]*")) {
        throw malformed();
      }
      if (place.substring(0, place.indexOf('/', 2)).contains(",")) {
        settings.setProperty("targetServerType", "primary");
      }
    }
    for (String pair : query < 0 ? new String[0] : rest.substring(query + 1).split("&", -1)) {
      String[] keyAndValue = pair.split("=", 2);
      boolean secret = keyAndValue[0].toLowerCase(Locale.ROOT).matches("(ssl)?password");
      if (keyAndValue[0].contains("@") || (!secret && namesPassword(pair))) {
        throw malformed();
      }
      settings.setProperty(keyAndValue[0], keyAndValue.length < 2 ? "" : decode(keyAndValue[1]));
    }
    if (place.contains("@") || namesPassword(place)) {
      throw malformed();
    }
    this.url = "jdbc:postgresql:" + place;
  }

  /** After a wrong separator a password is part of a name, which the server's errors quote. */
  private static boolean namesPassword(String text) {
    return text.toLowerCase(Locale.ROOT).contains("password=");
  }

  private String takeCredentials(String place) {
    int slash = place.indexOf('/');
    int at = place.lastIndexOf('@', slash < 0 ? place.length() : slash);
    if (at >= 0) {
      // A plus sign stands for a space only in the query.
      String[] credentials = place.substring(0, at).replace("+", "%2B").split(":", 2);
      settings.setProperty("user", decode(credentials[0]));
      if (credentials.length > 1) {
        settings.setProperty("password", decode(credentials[1]));
      }
    }
    return place.substring(at + 1);
  }

  private static String decode(String text) {
    try {
      return URLDecoder.decode(text, StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      throw malformed();
    }
  }

  /** Quotes nothing, since in a malformed URL any part may be the password. */
  private static QueryException malformed() {
    return new QueryException(
        ErrorCode.CONNECTION_FAILED,
        "the URL is malformed; write jdbc:postgresql://host:port/database?user=…&password=…, with"
            + " special characters percent-encoded");
  }

  @Override
  public Engine engine() {
    return PostgresEngine.INSTANCE;
  }

  @Override
  public boolean hasOneWriter() {
    return false;
  }

  @Override
  public Connection connect() throws SQLException {
    Connection connection = new Driver().connect(url, settings);
    if (connection == null) {
      throw malformed();
    }
    try {
      PGConnection driver = connection.unwrap(PGConnection.class);
      if (!settings.containsKey("prepareThreshold") && isBehindPooler(connection, driver)) {
        driver.setPrepareThreshold(0);
      }
      return connection;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  /**
   * A pooler such as PgBouncer makes up the process id that it announces. Behind one, a named
   * statement may be missing from, or already on, the next transaction's backend.
   */
  private static boolean isBehindPooler(Connection connection, PGConnection driver)
      throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet backend = statement.executeQuery("SELECT pg_catalog.pg_backend_pid()")) {
      return backend.next() && backend.getInt(1) != driver.getBackendPID();
    }
  }
}
