package dev.querybundle.internal.script.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.script.Action;
import dev.querybundle.internal.script.Script;
import dev.querybundle.internal.sql.Lexer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Recognises the statements of a SQLite script whose meaning depends on its other ones. */
final class SqliteIdioms {
  private final Script script;

  /** For each table that the script drops, the last action that does. */
  private final Map<String, Integer> drops = new HashMap<>();

  /** For each name that the script gives a table, the last action that does. */
  private final Map<String, Integer> namings = new HashMap<>();

  /** The tables that its virtual tables make for themselves, quoted as the shell prints them. */
  private final Set<String> shadows = new HashSet<>();

  SqliteIdioms(Script script) {
    this.script = script;
    for (int i = 0; i < script.size(); i++) {
      Action action = script.action(i);
      if (action.starts("DROP", "TABLE")) {
        drops.put(action.bareName(action.skip(2, "IF", "EXISTS")), i);
      } else if (action.starts("CREATE", "VIRTUAL", "TABLE")) {
        addShadows(action);
      } else {
        namings.put(action.starts("CREATE") ? action.createdTable() : newName(action), i);
      }
    }
  }

  private void addShadows(Action action) {
    String owner = action.bareName(action.skip(3, "IF", "NOT", "EXISTS"));
    String module = action.bareName(action.find("USING") + 1);
    if (module.startsWith("fts")) {
      Stream.of("data", "idx", "content", "docsize", "config", "segments", "segdir", "stat")
          .forEach(part -> shadows.add("'" + owner + "_" + part));
    } else if (module.startsWith("rtree")) {
      Stream.of("node", "parent", "rowid").forEach(part -> shadows.add("\"" + owner + "_" + part));
    }
  }

  /** The shell's .schema lists these beside the virtual table that makes them. */
  boolean createsShadowTable(int index) {
    Action action = script.action(index);
    String table = action.createdTable();
    return !table.isEmpty()
        && shadows.contains(
            action.dottedName(action.skip(2, "IF", "NOT", "EXISTS")).charAt(0) + table);
  }

  /** Whether this is part of a rebuild, which has copied the rows and will drop their table. */
  boolean emptiesTableToDrop(int index) {
    Action action = script.action(index);
    return action.starts("DELETE", "FROM")
        && drops.getOrDefault(action.bareName(2), -1) > index
        && Lexer.significant(action.sql(), Dialect.SQLITE).stream()
            .noneMatch(each -> each.is("WHERE"));
  }

  /**
   * Whether this renames a table only to make a new one and drop the old. SQLite would point the
   * children's foreign keys at the old one.
   */
  boolean setsAsideForRebuild(int index) {
    Action action = script.action(index);
    return drops.getOrDefault(newName(action), -1) > index
        && namings.getOrDefault(action.bareName(2), -1) > index;
  }

  /** The name that an ALTER TABLE gives its table; empty for any other statement. */
  private static String newName(Action action) {
    int rename = action.starts("ALTER", "TABLE") ? action.find("RENAME", "TO") : -1;
    return rename < 0 ? "" : action.bareName(rename + 2);
  }
}
