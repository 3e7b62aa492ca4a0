package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.processor.diff.plan.Quoting;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.postgresql.Driver;

/** A PostgreSQL database. The password is kept out of the URL, which the driver's errors repeat. */
final class PostgresDatabase implements Database {
  private static final String NO_SUCH_DATABASE = "3D000";
  private static final String HOST = "(?:[\\w.-]*|\\[[\\p{XDigit}:.]+])(?::\\d{1,5})?";
  private static final String AFTER_USER =
      "(?<hosts>%1$s(?:,%1$s)*)(?:/(?<name>[^?@]*))?(?:\\?(?<query>(?:\\w+=[^&]*&?)*))?"
          .formatted(HOST);

  /** The second allows a password whose / ? or @ its owner did not escape. */
  private static final List<Pattern> FORMS =
      List.of(
          Pattern.compile("(?:(?<user>[^/?@]*)@)?" + AFTER_USER),
          Pattern.compile("(?<user>[^/?:]*:.*)@" + AFTER_USER));

  private static final Map<String, String> LIBPQ_NAMES =
      Map.of("connect_timeout", "connectTimeout", "application_name", "ApplicationName");

  private final String hosts;
  private final String name;
  private final Map<String, String> settings;

  private PostgresDatabase(String hosts, String name, Map<String, String> settings) {
    this.hosts = hosts;
    this.name = name;
    this.settings = settings;
  }

  static PostgresDatabase parse(String url, Terminal terminal) {
    boolean jdbc = url.regionMatches(true, 0, "jdbc:", 0, 5);
    String rest = url.replaceFirst("(?i)^(jdbc:)?postgres(ql)?:", "");
    String address = rest.startsWith("//") ? rest.substring(2) : "/" + rest.replaceFirst("^/", "");
    Matcher parts =
        FORMS.stream()
            .map(form -> form.matcher(address))
            .filter(Matcher::matches)
            .findFirst()
            .orElseThrow(PostgresDatabase::malformed);
    Map<String, String> settings = new TreeMap<>();
    terminal.variable("PGUSER").ifPresent(user -> settings.put("user", user));
    terminal.variable("PGPASSWORD").ifPresent(password -> settings.put("password", password));
    if (parts.group("user") != null) {
      String[] credentials = parts.group("user").split(":", 2);
      settings.put("user", decode(credentials[0]));
      if (credentials.length == 2) {
        settings.put("password", decode(credentials[1]));
      }
    }
    for (String setting : Objects.requireNonNullElse(parts.group("query"), "").split("&", -1)) {
      String[] pair = setting.split("=", 2);
      if (pair.length == 2) {
        // The driver reads a plus as a space, and libpq does not.
        String value = decode(jdbc ? pair[1].replace('+', ' ') : pair[1]);
        settings.put(LIBPQ_NAMES.getOrDefault(pair[0], pair[0]), value);
      }
    }
    String hosts = Objects.requireNonNullElse(settings.remove("host"), parts.group("hosts"));
    String port = settings.remove("port");
    hosts = (hosts.isEmpty() || hosts.startsWith(":") ? "localhost" : "") + hosts;
    hosts = port == null ? hosts : hosts.replaceFirst(":\\d+$", "") + ":" + port;
    String name = decode(Objects.requireNonNullElse(parts.group("name"), ""));
    name = Objects.requireNonNullElse(settings.remove("dbname"), name);
    if (!hosts.matches("%1$s(?:,%1$s)*".formatted(HOST))) {
      throw malformed();
    }
    return new PostgresDatabase(
        hosts, name.isEmpty() ? settings.getOrDefault("user", "postgres") : name, settings);
  }

  private static Failure malformed() {
    return Failure.usage(
        "the PostgreSQL URL is malformed; write postgres://user:password@host:5432/name, with a"
            + " host rather than a socket's folder, and %XX for special characters");
  }

  /** Decodes percent-escapes. A percent sign that starts none stands for itself. */
  static String decode(String text) {
    return URLDecoder.decode(
        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
  }

  @Override
  public Dialect dialect() {
    return Dialect.POSTGRESQL;
  }

  @Override
  public boolean create() throws SQLException {
    try {
      open(name).close();
      return false;
    } catch (SQLException e) {
      if (!NO_SUCH_DATABASE.equals(e.getSQLState())) {
        throw unreachable(e);
      }
    }
    try (Connection server = open("postgres");
        Statement statement = server.createStatement()) {
      statement.execute("CREATE DATABASE " + Quoting.name(name));
    }
    return true;
  }

  @Override
  public Connection connect() {
    try {
      return open(name);
    } catch (SQLException e) {
      throw unreachable(e);
    }
  }

  /** The JDBC URL with every setting, the password included. */
  String jdbcUrl() {
    return settings.entrySet().stream()
        .map(setting -> setting.getKey() + "=" + encode(setting.getValue()))
        .collect(Collectors.joining("&", urlOf(name) + "?", ""));
  }

  private Connection open(String database) throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("ApplicationName", "querybundle");
    properties.setProperty("logServerErrorDetail", "false");
    settings.forEach(properties::setProperty);
    if (Driver.parseURL(urlOf(database), properties) == null) {
      throw malformed();
    }
    return Objects.requireNonNull(new Driver().connect(urlOf(database), properties));
  }

  private String urlOf(String database) {
    return "jdbc:postgresql://" + hosts + "/" + encode(database);
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }

  private Failure unreachable(SQLException e) {
    String remedy = NO_SUCH_DATABASE.equals(e.getSQLState()) ? "; create it with: setup" : "";
    return new Failure(
        ExitCode.UNREACHABLE, "cannot connect to " + this + ": " + e.getMessage() + remedy);
  }

  @Override
  public String toString() {
    return name + " at " + hosts;
  }
}
