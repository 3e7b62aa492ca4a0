package dev.querybundle.internal.script.sqlite;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.sql.Names;
import java.sql.SQLException;
import java.util.List;
import java.util.function.IntFunction;

/** Emulates CASCADE, SET NULL and SET DEFAULT with triggers. */
final class ForeignKeyActions {
  private static final List<String> ACTIONS = List.of("CASCADE", "SET NULL", "SET DEFAULT");

  private ForeignKeyActions() {}

  static void create(OneOffSql session, KeyTriggers triggers) throws SQLException {
    for (ForeignKey key : ForeignKey.inTablesWith("REFERENCES", session)) {
      String matches = key.each(" AND ", i -> "OLD." + key.to(i) + " = " + key.from(i));
      if (key.onDelete().equals("CASCADE")) {
        String doomed = key.child().equals(key.parent()) ? descendants(key) : matches;
        triggers.add(
            "AFTER DELETE",
            key,
            "",
            "DELETE FROM " + Names.quoted(key.child()) + " WHERE " + doomed);
      } else if (ACTIONS.contains(key.onDelete())) {
        triggers.add("AFTER DELETE", key, "", update(key, key.onDelete()) + " WHERE " + matches);
      }
      if (ACTIONS.contains(key.onUpdate())) {
        triggers.add(
            "AFTER UPDATE", key, key.changes(), update(key, key.onUpdate()) + " WHERE " + matches);
      }
    }
  }

  /** A trigger does not fire itself, so the rows of a tree must be found all at once. */
  private static String descendants(ForeignKey key) {
    return "("
        + key.each(", ", key::from)
        + ") IN (WITH RECURSIVE querybundle_gone("
        + key.each(", ", i -> "k" + i)
        + ") AS (SELECT "
        + key.each(", ", i -> "OLD." + key.to(i))
        + " UNION SELECT "
        + key.each(", ", i -> "t." + key.to(i))
        + " FROM "
        + Names.quoted(key.child())
        + " t JOIN querybundle_gone g ON "
        + key.each(" AND ", i -> "t." + key.from(i) + " = g.k" + i)
        + ") SELECT * FROM querybundle_gone)";
  }

  private static String update(ForeignKey key, String action) {
    IntFunction<String> value =
        i ->
            switch (action) {
              case "CASCADE" -> "NEW." + key.to(i);
              case "SET DEFAULT" -> "(" + key.links().get(i).defaultValue() + ")";
              default -> "NULL";
            };
    return "UPDATE "
        + Names.quoted(key.child())
        + " SET "
        + key.each(", ", i -> key.from(i) + " = " + value.apply(i));
  }
}
