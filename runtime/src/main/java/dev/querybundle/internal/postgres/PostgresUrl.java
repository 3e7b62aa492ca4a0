package dev.querybundle.internal.postgres;

import dev.querybundle.internal.sql.Suggestion;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.postgresql.Driver;
import org.postgresql.PGProperty;

/**
 * A parsed PostgreSQL URL. The driver quotes its URL in errors and logs, so it gets the credentials
 * and all other settings apart from it.
 *
 * @param hosts names with optional ports, joined by commas; empty for the driver's default
 * @param database empty for the driver's default
 * @param settings by pgjdbc's names
 */
public record PostgresUrl(String hosts, String database, Map<String, String> settings) {
  private static final String TIME_ZONE = "timezone";
  private static final Pattern ZONE_OPTION =
      Pattern.compile("(?:^|\\s)(?:-c\\s*|--)(?i:timezone)=((?:\\\\.|\\S)+)");

  public PostgresUrl {
    settings = Collections.unmodifiableMap(new TreeMap<>(settings));
  }

  /** Whether the text starts as a PostgreSQL URL does. */
  public static boolean hasScheme(String text) {
    return UrlReader.SCHEME.matcher(text.strip()).lookingAt();
  }

  /** Reads a JDBC URL or libpq's {@code postgres://} form. A refusal repeats none of it. */
  public static PostgresUrl parse(String text) throws SQLException {
    return UrlReader.read(text.strip()).orElseThrow(PostgresUrl::malformed);
  }

  public PostgresUrl withDatabase(String name) {
    return new PostgresUrl(hosts, name, settings);
  }

  public PostgresUrl with(String setting, String value) {
    Map<String, String> changed = new TreeMap<>(settings);
    changed.put(setting, value);
    return new PostgresUrl(hosts, database, changed);
  }

  /** This address with a setting that holds unless the URL has its own. */
  public PostgresUrl withDefault(String setting, String value) {
    return settings.containsKey(setting) ? this : with(setting, value);
  }

  /** The whole JDBC URL. It holds the password, so it must not be shown. */
  public String jdbc() {
    StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
    settings.forEach((key, value) -> query.add(key + "=" + encode(value)));
    return this + query.toString();
  }

  /**
   * A warning for each setting that the driver ignores. Show them only once it has connected: until
   * then, a name may be a piece of a password that was not escaped.
   */
  public List<String> unknownSettings() {
    List<String> known = Arrays.stream(PGProperty.values()).map(PGProperty::getName).toList();
    List<String> warnings = new ArrayList<>();
    for (String name : settings.keySet()) {
      if (!known.contains(name) && !name.equalsIgnoreCase(TIME_ZONE)) {
        String remedy =
            name.equals("search_path") || name.equals("schema")
                ? "did you mean \"currentSchema\"?"
                : Suggestion.nearest(
                        name,
                        Stream.concat(known.stream(), UrlReader.LIBPQ_NAMES.keySet().stream())
                            .sorted()
                            .toList())
                    .map(near -> "did you mean \"" + near + "\"?")
                    .orElse("a setting of the server goes in options=-c" + name + "=…");
        warnings.add("The URL's setting \"" + name + "\" is unknown, and is ignored; " + remedy);
      }
    }
    return warnings;
  }

  /** Connects; to the primary among several hosts, unless the URL says otherwise. */
  public Connection connect() throws SQLException {
    refuseWhatTheDriverLacks();
    Properties properties = new Properties();
    if (hosts.contains(",")) {
      properties.setProperty("targetServerType", "primary");
    }
    properties.putAll(settings);
    // The driver reads a service's name from the URL alone.
    String service = settings.get("service");
    String url = this + (service == null ? "" : "?service=" + encode(service));
    // DriverManager would not find a driver in the processor's own class loader.
    Connection connection = new Driver().connect(url, properties);
    if (connection == null) {
      throw malformed();
    }
    setTimeZone(connection);
    return connection;
  }

  /** The driver sends the JVM's zone when it connects, which the server prefers to the URL's. */
  private void setTimeZone(Connection connection) throws SQLException {
    String zone = null;
    Matcher option = ZONE_OPTION.matcher(settings.getOrDefault("options", ""));
    while (option.find()) {
      zone = option.group(1).replaceAll("\\\\(.)", "$1");
    }
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      zone = setting.getKey().equalsIgnoreCase(TIME_ZONE) ? setting.getValue() : zone;
    }
    if (zone != null) {
      try {
        SessionSettings.setOnServer(connection, "TimeZone", zone);
      } catch (SQLException e) {
        connection.close();
        throw e;
      }
    }
  }

  /**
   * These came with later releases, and to ignore one would drop a protection that was asked for.
   */
  private void refuseWhatTheDriverLacks() throws SQLException {
    for (String name : List.of("channelBinding", "queryTimeout", "requireAuth")) {
      String value = settings.get(name);
      if (value != null
          && !List.of("0", "disable", "prefer").contains(value)
          && PGProperty.forName(name) == null) {
        throw new SQLException(
            "this pgjdbc is too old for the URL's "
                + name
                + "; upgrade org.postgresql:postgresql, or remove the setting");
      }
    }
  }

  /** The JDBC URL without any setting, and so without the password. */
  @Override
  public String toString() {
    if (hosts.isEmpty()) {
      return "jdbc:postgresql:" + (database.isEmpty() ? "//" : encode(database));
    }
    return "jdbc:postgresql://" + hosts + "/" + encode(database);
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }

  /** Quotes nothing, since in a malformed URL any part may be the password. */
  private static SQLException malformed() {
    return new SQLException(
        "the PostgreSQL URL is malformed; write postgres://user:password@host:5432/name or"
            + " jdbc:postgresql://host:5432/name?user=…&password=…, with a host rather than a"
            + " socket's folder, and special characters percent-encoded");
  }
}
