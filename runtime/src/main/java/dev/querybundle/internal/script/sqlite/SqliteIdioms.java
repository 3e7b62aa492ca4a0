package dev.querybundle.internal.script.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.script.Script;
import dev.querybundle.internal.script.StatementKinds;
import dev.querybundle.internal.sql.Tokens;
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
      Tokens head = script.action(i).head();
      if (head.startWith("DROP", "TABLE")) {
        drops.put(head.bareName(head.skip(2, "IF", "EXISTS")), i);
      } else if (head.startWith("CREATE", "VIRTUAL", "TABLE")) {
        addShadows(head);
      } else {
        namings.put(
            head.startWith("CREATE") ? StatementKinds.createdTable(head) : newName(head), i);
      }
    }
  }

  private void addShadows(Tokens head) {
    String owner = head.bareName(head.skip(3, "IF", "NOT", "EXISTS"));
    String module = head.bareName(head.indexOf("USING") + 1);
    if (module.startsWith("fts")) {
      Stream.of("data", "idx", "content", "docsize", "config", "segments", "segdir", "stat")
          .forEach(part -> shadows.add("'" + owner + "_" + part));
    } else if (module.startsWith("rtree")) {
      Stream.of("node", "parent", "rowid").forEach(part -> shadows.add("\"" + owner + "_" + part));
    }
  }

  /** The shell's .schema lists these beside the virtual table that makes them. */
  boolean createsShadowTable(int index) {
    Tokens head = script.action(index).head();
    String table = StatementKinds.createdTable(head);
    return !table.isEmpty()
        && shadows.contains(head.dottedName(head.skip(2, "IF", "NOT", "EXISTS")).charAt(0) + table);
  }

  /** Whether this is part of a rebuild, which has copied the rows and will drop their table. */
  boolean emptiesTableToDrop(int index) {
    Tokens head = script.action(index).head();
    return head.startWith("DELETE", "FROM")
        && drops.getOrDefault(head.bareName(2), -1) > index
        && !Tokens.of(head.sql(), Dialect.SQLITE).contain("WHERE");
  }

  /**
   * Whether this renames a table only to make a new one and drop the old. SQLite would point the
   * children's foreign keys at the old one.
   */
  boolean setsAsideForRebuild(int index) {
    Tokens head = script.action(index).head();
    return drops.getOrDefault(newName(head), -1) > index
        && namings.getOrDefault(head.bareName(2), -1) > index;
  }

  /** The name that an ALTER TABLE gives its table; empty for any other statement. */
  private static String newName(Tokens head) {
    int rename = head.startWith("ALTER", "TABLE") ? head.indexOf("RENAME", "TO") : -1;
    return rename < 0 ? "" : head.bareName(rename + 2);
  }
}
