package dev.querybundle.internal.script.postgres;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.script.Action;
import dev.querybundle.internal.script.Script;
import dev.querybundle.internal.sql.Names;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A session's settings before a script, which may change them as pg_dump's output does. */
final class PostgresSettings {
  private static final String SET_IN_SESSION =
      """
      SELECT name, pg_catalog.current_setting(name) FROM pg_catalog.pg_settings
      WHERE source = 'session' AND name NOT IN
        ('transaction_isolation', 'transaction_read_only', 'transaction_deferrable')
      """;

  /** The server lists no setting with a dot in its name, so they are looked for in the script. */
  private static final Pattern CUSTOM =
      Pattern.compile(
          "\\b(?:(?:re)?set\\s+(?:(?:session|local)\\s+)?\"?|set_config\\s*\\(\\s*')(\\w+\\.[\\w.]+)",
          Pattern.CASE_INSENSITIVE);

  private final OneOffSql session;
  private final String user;
  private final String role;
  private final Map<String, String> listed;
  private final Map<String, String> custom = new HashMap<>();

  PostgresSettings(OneOffSql session, Script script) throws SQLException {
    this.session = session;
    this.user = current("session_authorization");
    this.role = current("role");
    this.listed = setInSession();
    Set<String> names = new LinkedHashSet<>();
    for (Action action : script.actions()) {
      Matcher matcher = CUSTOM.matcher(action.sql());
      while (!action.head().startWith("INSERT") && matcher.find()) {
        names.add(matcher.group(1).toLowerCase(Locale.ROOT));
      }
    }
    for (String name : names) {
      custom.put(name, current(name));
    }
  }

  /** Puts them back. Inside a transaction this holds even behind a pooler. */
  void restore() throws SQLException {
    // These go first, since the others may need the user's rights.
    restore("session_authorization", user);
    restore("role", role);
    Map<String, String> now = setInSession();
    for (String name : now.keySet()) {
      if (!listed.containsKey(name)) {
        session.execute("RESET " + Names.quoted(name));
      }
    }
    for (Map.Entry<String, String> setting : listed.entrySet()) {
      if (!setting.getValue().equals(now.get(setting.getKey()))) {
        set(setting.getKey(), setting.getValue());
      }
    }
    for (Map.Entry<String, String> setting : custom.entrySet()) {
      restore(setting.getKey(), setting.getValue());
    }
  }

  private void restore(String name, String value) throws SQLException {
    if (!current(name).equals(value)) {
      set(name, value);
    }
  }

  private void set(String name, String value) throws SQLException {
    session.texts("SELECT pg_catalog.set_config(?, ?, false)", name, value);
  }

  private String current(String name) throws SQLException {
    return session.text("SELECT pg_catalog.current_setting(?, true)", name);
  }

  private Map<String, String> setInSession() throws SQLException {
    Map<String, String> settings = new HashMap<>();
    session
        .list(SET_IN_SESSION, row -> Map.entry(row.getString(1), row.getString(2)))
        .forEach(setting -> settings.put(setting.getKey(), setting.getValue()));
    return settings;
  }
}
