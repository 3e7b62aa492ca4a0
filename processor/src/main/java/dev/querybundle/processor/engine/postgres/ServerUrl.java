package dev.querybundle.processor.engine.postgres;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.postgresql.Driver;

/** A server's address, taken apart so that no message of ours or the driver's shows a password. */
final class ServerUrl {
  private static final String HOST = "(?:\\[[\\w:.%]+]|[\\w.-]+)(?::\\d{1,5})?";
  private static final Pattern FORM =
      Pattern.compile(
          "(?:jdbc:)?postgres(?:ql)?:(?://(?:(?<user>[^:?]*)(?::(?<password>[^?]*))?@)?"
              + ("(?<hosts>" + HOST + "(?:," + HOST + ")*)?(?:/|(?=\\?|$)))?")
              + "(?<database>[^/?@]*)(?:\\?(?<settings>.*))?");

  private final String hosts;
  private final String database;
  private final Map<String, String> settings;

  private ServerUrl(String hosts, String database, Map<String, String> settings) {
    this.hosts = hosts;
    this.database = database;
    this.settings = settings;
  }

  /** Reads a JDBC URL or libpq's {@code postgres://} form. */
  static ServerUrl parse(String url) throws SQLException {
    Matcher parts = FORM.matcher(url.strip());
    if (!parts.matches()) {
      throw malformed();
    }
    try {
      Map<String, String> settings = new TreeMap<>();
      for (String key : List.of("user", "password")) {
        if (parts.group(key) != null) {
          settings.put(key, decode(parts.group(key), false));
        }
      }
      boolean jdbc = url.strip().startsWith("jdbc:");
      for (String pair : Objects.toString(parts.group("settings"), "").split("&", -1)) {
        String[] sides = pair.split("=", 2);
        if (!pair.isEmpty()) {
          settings.put(sides[0], sides.length == 2 ? decode(sides[1], jdbc) : "");
        }
      }
      String database = decode(parts.group("database"), jdbc);
      return new ServerUrl(
          Objects.toString(parts.group("hosts"), "localhost"),
          database.isEmpty() ? "postgres" : database,
          settings);
    } catch (IllegalArgumentException badEscape) {
      throw malformed();
    }
  }

  ServerUrl withDatabase(String name) {
    return new ServerUrl(hosts, name, settings);
  }

  /** The whole JDBC URL, password included. */
  String jdbc() {
    StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
    settings.forEach((key, value) -> query.add(key + "=" + encode(value)));
    return address() + query;
  }

  Connection connect() throws SQLException {
    Properties properties = new Properties();
    properties.putAll(settings);
    // A plain Statement's text then reaches the server whole, as psql would send it.
    properties.setProperty("preferQueryMode", "extendedForPrepared");
    properties.setProperty("autosave", "never");
    properties.putIfAbsent("ApplicationName", "QueryBundle");
    // DriverManager would not find a driver in the processor's own class loader.
    Connection connection = new Driver().connect(address(), properties);
    if (connection == null) {
      throw malformed();
    }
    return connection;
  }

  private String address() {
    return "jdbc:postgresql://" + hosts + "/" + encode(database);
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }

  private static String decode(String text, boolean plusIsSpace) {
    return URLDecoder.decode(plusIsSpace ? text : text.replace("+", "%2B"), StandardCharsets.UTF_8);
  }

  private static SQLException malformed() {
    return new SQLException(
        "its URL is neither jdbc:postgresql://host:port/database?user=name"
            + " nor postgres://name@host:port/database, with special characters percent-encoded");
  }
}
