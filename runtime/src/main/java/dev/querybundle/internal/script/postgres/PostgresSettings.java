package dev.querybundle.internal.script.postgres;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.script.Action;
import dev.querybundle.internal.script.Script;
import dev.querybundle.internal.sql.Names;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Switches a session between its owner's settings and a script's. The script's are read from the
 * server, since running its statements again may give other values, and misses what a function set.
 */
final class PostgresSettings {
  private static final String READ =
      """
      SELECT pg_catalog.lower(name), value FROM (
        SELECT name FROM pg_catalog.pg_settings WHERE source = 'session' AND name NOT IN
          ('transaction_isolation', 'transaction_read_only', 'transaction_deferrable')
        UNION SELECT pg_catalog.unnest(pg_catalog.string_to_array(?, ' '))
      ) names, pg_catalog.current_setting(name, true) value WHERE value IS NOT NULL
      """;

  /** In this order, since the first resets the second. */
  private static final List<String> IDENTITY = List.of("session_authorization", "role");

  /** The server lists no setting with a dot in its name, so they are looked for in the script. */
  private static final Pattern CUSTOM =
      Pattern.compile(
          "\\b(?:(?:re)?set\\s+(?:(?:session|local)\\s+)?\"?|set_config\\s*\\(\\s*E?')(\\w+\\.[\\w.]+)",
          Pattern.CASE_INSENSITIVE);

  private final OneOffSql session;
  private final String unlisted;
  private final Map<String, String> owners;

  /** The settings on either side of each action that sets something locally. */
  private final Map<Action, List<Map<String, String>>> aroundLocal = new HashMap<>();

  /** Such a value may look right and hide another, which the commit would bring back. */
  private final Set<String> setLocally = new HashSet<>();

  private int partStart = -1;
  private @Nullable Map<String, String> atPartStart;
  private @Nullable Map<String, String> atPartEnd;

  PostgresSettings(OneOffSql session, Script script) throws SQLException {
    this.session = session;
    Set<String> names = new HashSet<>();
    for (Action action : script.actions()) {
      names.addAll(action.settings().keySet());
      Matcher matcher = CUSTOM.matcher(action.sql());
      while (!action.head().startWith("INSERT") && matcher.find()) {
        names.add(Names.lower(matcher.group(1)));
      }
    }
    names.removeIf(name -> !name.contains("."));
    names.addAll(IDENTITY);
    this.unlisted = String.join(" ", names);
    this.owners = read();
  }

  /** Makes the settings as the part before left them. False if this process has run none. */
  boolean enter(int first) throws SQLException {
    // A part that is tried again starts as it did before.
    if (first != partStart) {
      partStart = first;
      atPartStart = atPartEnd;
    }
    if (atPartStart == null) {
      return false;
    }
    switchTo(atPartStart);
    return true;
  }

  /** Like {@link #restore}, but keeps the script's settings for its next part. */
  void leave() throws SQLException {
    atPartEnd = switchTo(owners);
  }

  /** Puts the owner's settings back. Inside a transaction this holds even behind a pooler. */
  void restore() throws SQLException {
    switchTo(owners);
  }

  void restore(String name) throws SQLException {
    set(name, owners.get(name));
  }

  /** Notes what an action that sets something locally has just changed. */
  void noteLocal(Action action, Map<String, String> before) throws SQLException {
    Map<String, String> after = read();
    aroundLocal.put(action, List.of(before, after));
    setLocally.addAll(differences(before, after));
  }

  /** Undoes what these actions set locally, unless it was set for the session afterwards. */
  void endLocal(List<Action> actions) throws SQLException {
    if (actions.stream().noneMatch(aroundLocal::containsKey)) {
      return;
    }
    Map<String, String> settings = switchTo(owners);
    Set<String> lasting = new HashSet<>();
    for (int i = actions.size() - 1; i >= 0; i--) {
      for (Map.Entry<String, Boolean> setting : actions.get(i).settings().entrySet()) {
        if (!setting.getValue()) {
          lasting.add(setting.getKey());
        }
      }
      List<Map<String, String>> around = aroundLocal.get(actions.get(i));
      if (around != null) {
        undo(around.get(0), around.get(1), lasting, settings);
      }
    }
    switchTo(settings);
  }

  /** Takes one action's changes out of the settings, where nothing has changed them since. */
  private static void undo(
      Map<String, String> before,
      Map<String, String> after,
      Set<String> lasting,
      Map<String, String> settings) {
    for (String name : differences(before, after)) {
      if (lasting.contains(name) || !Objects.equals(settings.get(name), after.get(name))) {
        continue;
      }
      String earlier = before.get(name);
      if (earlier == null) {
        settings.remove(name);
      } else {
        settings.put(name, earlier);
      }
    }
  }

  /** Returns the settings that it found. */
  private Map<String, String> switchTo(Map<String, String> wanted) throws SQLException {
    Map<String, String> found = read();
    // Reading and setting the others may need the owner's rights.
    if (switchIdentity(found, owners)) {
      read().forEach(found::putIfAbsent);
    }
    Set<String> names = differences(found, wanted);
    names.addAll(setLocally);
    for (String name : names) {
      if (!IDENTITY.contains(name)) {
        set(name, wanted.get(name));
      }
    }
    switchIdentity(owners, wanted);
    return found;
  }

  private boolean switchIdentity(Map<String, String> from, Map<String, String> to)
      throws SQLException {
    boolean differs = false;
    for (String name : IDENTITY) {
      differs |= setLocally.contains(name) || !Objects.equals(from.get(name), to.get(name));
      if (differs) {
        set(name, to.get(name));
      }
    }
    return differs;
  }

  private static Set<String> differences(Map<String, String> one, Map<String, String> other) {
    Set<String> names = new HashSet<>(one.keySet());
    names.addAll(other.keySet());
    names.removeIf(name -> Objects.equals(one.get(name), other.get(name)));
    return names;
  }

  /** Null resets it. */
  private void set(String name, @Nullable String value) throws SQLException {
    session.texts("SELECT pg_catalog.set_config(?, ?, false)", name, value);
  }

  Map<String, String> read() throws SQLException {
    Map<String, String> settings = new HashMap<>();
    for (Map.Entry<String, String> setting :
        session.list(READ, row -> Map.entry(row.getString(1), row.getString(2)), unlisted)) {
      settings.put(setting.getKey(), setting.getValue());
    }
    return settings;
  }
}
