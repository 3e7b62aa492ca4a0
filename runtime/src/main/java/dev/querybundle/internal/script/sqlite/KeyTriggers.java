package dev.querybundle.internal.script.sqlite;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.sql.Names;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * The temporary triggers that stand in for foreign keys. SQLite cannot switch those within a
 * transaction, yet one script may both rebuild a table and count on a cascade or a RESTRICT.
 */
final class KeyTriggers {
  /** How much of what keys do is wanted. */
  enum Level {
    NONE,
    RESTRICTIONS,
    ALL
  }

  private final OneOffSql session;
  private final Deque<String> drops = new ArrayDeque<>();
  private Level level = Level.NONE;

  KeyTriggers(OneOffSql session) {
    this.session = session;
  }

  /** Makes or drops the triggers. They must be gone before any DDL. */
  void set(Level wanted) throws SQLException {
    if (wanted == level) {
      return;
    }
    while (!drops.isEmpty()) {
      session.execute(drops.pop());
    }
    level = Level.NONE;
    if (wanted != Level.NONE) {
      ForeignKeyRestrictions.create(session, this);
    }
    if (wanted == Level.ALL) {
      ForeignKeyActions.create(session, this);
    }
    level = wanted;
  }

  /**
   * Adds a trigger on a key's parent.
   *
   * @param event such as AFTER DELETE
   * @param condition empty for none
   */
  void add(String event, ForeignKey key, String condition, String body) throws SQLException {
    session.execute(
        "CREATE TEMP TRIGGER %s %s ON main.%s%s BEGIN %s; END"
            .formatted(
                name("TRIGGER"),
                event,
                Names.quoted(key.parent()),
                condition.isEmpty() ? "" : " WHEN " + condition,
                body));
  }

  /** Adds a table in which triggers can note values of a key, and gives its name. */
  String addNotes(ForeignKey key) throws SQLException {
    String name = name("TABLE");
    session.execute("CREATE TEMP TABLE %s (%s)".formatted(name, key.each(", ", i -> "k" + i)));
    return name;
  }

  private String name(String kind) {
    String name = "querybundle_key_" + (drops.size() + 1);
    drops.push("DROP " + kind + " IF EXISTS temp." + name);
    return name;
  }
}
