package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.PercentEscapes;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads pgjdbc's and libpq's URLs, each by its own rules. */
final class UrlReader {
  static final Pattern SCHEME = Pattern.compile("(?i)jdbc:postgresql:|postgres(?:ql)?:(?=//)");

  private static final Pattern PLACE =
      Pattern.compile("(?s)(?<hosts>[^/?]*)(?:/(?<database>[^/?@]*))?(?:\\?(?<query>.*))?");
  private static final Pattern HOST =
      Pattern.compile("(?<name>[\\p{L}\\w.-]*|\\[[\\w:.%]+])(?::(?<port>[0-9]{1,5}))?");

  /**
   * A password may hold unescaped punctuation, unless it could as well be a port or a query: the
   * host after it would then be a guess.
   */
  private static final Pattern CREDENTIALS =
      Pattern.compile("(?s)(?<user>[^:/?\\[]*)(?::(?![0-9]+[/?,]|.*\\?\\w+=)(?<password>.*))?");

  static final Map<String, String> LIBPQ_NAMES =
      Map.of(
          "application_name", "ApplicationName",
          "channel_binding", "channelBinding",
          "connect_timeout", "connectTimeout",
          "gssencmode", "gssEncMode",
          "require_auth", "requireAuth",
          "sslnegotiation", "sslNegotiation",
          "target_session_attrs", "targetServerType");
  private static final Map<String, String> LIBPQ_TARGETS =
      Map.of(
          "read-write", "primary",
          "read-only", "secondary",
          "standby", "secondary",
          "prefer-standby", "preferSecondary");

  /** pgjdbc reads a plus after the host as a space, and libpq does not. */
  private final boolean plusIsSpace;

  private UrlReader(boolean plusIsSpace) {
    this.plusIsSpace = plusIsSpace;
  }

  static Optional<PostgresUrl> read(String text) {
    Matcher scheme = SCHEME.matcher(text);
    if (!scheme.lookingAt()) {
      return Optional.empty();
    }
    UrlReader reader = new UrlReader(text.regionMatches(true, 0, "jdbc:", 0, "jdbc:".length()));
    String rest = text.substring(scheme.end());
    return rest.startsWith("//")
        ? reader.credentialsAndPlace(rest.substring(2))
        : reader.place(rest.startsWith("/") ? rest : "/" + rest);
  }

  /** The credentials end at the first {@code @} that leaves a well-formed rest. */
  private Optional<PostgresUrl> credentialsAndPlace(String text) {
    Optional<PostgresUrl> url = place(text);
    for (int at = text.indexOf('@'); url.isEmpty() && at >= 0; at = text.indexOf('@', at + 1)) {
      Matcher credentials = CREDENTIALS.matcher(text).region(0, at);
      if (credentials.matches()) {
        url = place(text.substring(at + 1)).map(place -> signedIn(place, credentials));
      }
    }
    return url;
  }

  private static PostgresUrl signedIn(PostgresUrl place, Matcher credentials) {
    PostgresUrl url = place;
    for (String part : List.of("user", "password")) {
      String value = credentials.group(part);
      if (value != null && !value.isEmpty()) {
        url = url.withDefault(part, PercentEscapes.decode(value));
      }
    }
    return url;
  }

  private Optional<PostgresUrl> place(String text) {
    Matcher parts = PLACE.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    Map<String, String> settings = new TreeMap<>();
    for (String pair : Objects.toString(parts.group("query"), "").split("&", -1)) {
      if (!pair.isEmpty() && !addSetting(pair, settings)) {
        return Optional.empty();
      }
    }
    String inPath = decode(Objects.toString(parts.group("database"), ""));
    String database = Objects.requireNonNullElse(settings.remove("dbname"), inPath);
    Optional<String> hosts =
        hosts(parts.group("hosts"), null)
            .map(given -> Objects.requireNonNullElse(settings.remove("host"), given))
            .flatMap(chosen -> hosts(chosen, settings.remove("port")));
    return hosts
        .filter(unused -> !namesPassword(database))
        .map(list -> new PostgresUrl(list, database, settings));
  }

  private boolean addSetting(String pair, Map<String, String> settings) {
    String[] sides = pair.split("=", 2);
    String key = LIBPQ_NAMES.getOrDefault(sides[0], sides[0]);
    String value = sides.length == 2 ? decode(sides[1]) : "";
    settings.put(
        key, key.equals("targetServerType") ? LIBPQ_TARGETS.getOrDefault(value, value) : value);
    return key.matches("[\\w.-]+") && (key.matches("(?i)(ssl)?password") || !namesPassword(value));
  }

  /** After a wrong separator a password is part of a name, which the server's errors quote. */
  private static boolean namesPassword(String text) {
    return text.toLowerCase(Locale.ROOT).contains("password=");
  }

  /** Checks a list of hosts, and gives them these ports: one for all, or one each. */
  private static Optional<String> hosts(String list, @Nullable String portList) {
    if (list.isEmpty() && portList == null) {
      return Optional.of("");
    }
    String[] hosts = list.split(",", -1);
    String[] ports = portList == null ? new String[] {""} : portList.split(",", -1);
    if (ports.length != 1 && ports.length != hosts.length) {
      return Optional.empty();
    }
    StringJoiner checked = new StringJoiner(",");
    for (int i = 0; i < hosts.length; i++) {
      Matcher host = HOST.matcher(hosts[i]);
      if (!host.matches()) {
        return Optional.empty();
      }
      String given = ports[i % ports.length];
      String port = given.isEmpty() ? host.group("port") : given;
      if (port != null && !(port.matches("[1-9][0-9]{0,4}") && Integer.parseInt(port) <= 65_535)) {
        return Optional.empty();
      }
      String name = host.group("name").isEmpty() ? "localhost" : host.group("name");
      checked.add(port == null ? name : name + ":" + port);
    }
    return Optional.of(checked.toString());
  }

  private String decode(String text) {
    return PercentEscapes.decode(plusIsSpace ? text.replace('+', ' ') : text);
  }
}
