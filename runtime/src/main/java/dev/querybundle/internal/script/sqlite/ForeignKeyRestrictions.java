package dev.querybundle.internal.script.sqlite;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.sql.Names;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Emulates RESTRICT with triggers. The check before the commit is too late, since a new row may
 * have taken the key, and with it the children.
 */
final class ForeignKeyRestrictions {
  private static final String RESTRICT = "RESTRICT";

  private ForeignKeyRestrictions() {}

  static void create(OneOffSql session, KeyTriggers triggers) throws SQLException {
    List<ForeignKey> keys = ForeignKey.inTablesWith(RESTRICT, session);
    // SQLite's own way for a script to put RESTRICT off until the commit.
    if (keys.isEmpty() || session.isTrue("PRAGMA defer_foreign_keys")) {
      return;
    }
    for (ForeignKey key : keys) {
      if (key.onDelete().equals(RESTRICT)) {
        triggers.add("AFTER DELETE", key, hasChildren(key, "OLD"), refusal(key, "DELETE"));
        refuseReplacing(key, session, triggers);
      }
      if (key.onUpdate().equals(RESTRICT)) {
        String condition = "(" + key.changes() + ") AND " + hasChildren(key, "OLD");
        triggers.add("AFTER UPDATE", key, condition, refusal(key, "UPDATE"));
      }
    }
  }

  /**
   * REPLACE deletes rows without firing a trigger. So the rows that a new one may clash with are
   * noted before it is written; one of them was deleted if its key is then gone, or the new row's.
   */
  private static void refuseReplacing(ForeignKey key, OneOffSql session, KeyTriggers triggers)
      throws SQLException {
    List<String> clashes = UniqueConflicts.in(key.parent(), session);
    if (clashes.isEmpty()) {
      return;
    }
    String parent = "main." + Names.quoted(key.parent());
    String clashing =
        clashes.stream()
            .map(
                clash ->
                    "SELECT %s FROM %s WHERE %s".formatted(key.each(", ", key::to), parent, clash))
            .collect(Collectors.joining(" UNION "));
    String notes = triggers.addNotes(key);
    String note =
        "DELETE FROM %1$s; INSERT INTO %1$s SELECT * FROM (%2$s) p WHERE %3$s"
            .formatted(notes, clashing, hasChildren(key, "p"));
    String isOld = key.each(" AND ", i -> "p." + key.to(i) + " IS OLD." + key.to(i));
    String deleted =
        "EXISTS (SELECT 1 FROM %s n WHERE %s OR NOT EXISTS (SELECT 1 FROM %s p WHERE %s))"
            .formatted(
                notes,
                key.each(" AND ", i -> "NEW." + key.to(i) + " = n.k" + i),
                parent,
                key.each(" AND ", i -> "p." + key.to(i) + " = n.k" + i));
    triggers.add("BEFORE INSERT", key, "", note);
    triggers.add("AFTER INSERT", key, deleted, refusal(key, "DELETE"));
    triggers.add("BEFORE UPDATE", key, "", note + " AND NOT (" + isOld + ")");
    triggers.add("AFTER UPDATE", key, deleted, refusal(key, "DELETE"));
  }

  private static String hasChildren(ForeignKey key, String row) {
    return "EXISTS (SELECT 1 FROM main.%s c WHERE %s)"
        .formatted(
            Names.quoted(key.child()),
            key.each(" AND ", i -> row + "." + key.to(i) + " = c." + key.from(i)));
  }

  private static String refusal(ForeignKey key, String event) {
    String message =
        "FOREIGN KEY constraint failed: %s refers to this row of %s with ON %s RESTRICT; change those rows first"
            .formatted(key.child(), key.parent(), event);
    return "SELECT RAISE(ABORT, " + Names.literal(message) + ")";
  }
}
