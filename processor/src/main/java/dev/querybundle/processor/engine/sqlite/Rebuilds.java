package dev.querybundle.processor.engine.sqlite;

import dev.querybundle.internal.sql.ScriptStatement;
import java.util.List;

/** Recognises a table's rebuild by the migrator's rule, so that both end with the same schema. */
final class Rebuilds {
  private Rebuilds() {}

  /**
   * Whether a statement renames a table only for later ones to make a new one and drop the old.
   * SQLite would point the children's foreign keys at the old one.
   */
  static boolean setsAside(Words statement, List<ScriptStatement> later) {
    String aside = newName(statement);
    if (aside.isEmpty()) {
      return false;
    }
    String table = bareName(statement, 2);
    boolean dropped = false;
    boolean replaced = false;
    for (ScriptStatement next : later) {
      Words words = Words.of(next.sql());
      dropped |=
          words.is(0, "DROP")
              && words.is(1, "TABLE")
              && bareName(words, words.is(2, "IF") ? 4 : 2).equals(aside);
      replaced |=
          newName(words).equals(table)
              || (words.is(1, "TABLE") && bareName(words, words.created("TABLE")).equals(table));
      if (dropped && replaced) {
        return true;
      }
    }
    return false;
  }

  /** The name that an ALTER TABLE gives its table; empty for any other statement. */
  private static String newName(Words words) {
    int rename = words.is(3, ".") ? 5 : 3;
    boolean renames =
        words.is(0, "ALTER") && words.is(rename, "RENAME") && words.is(rename + 1, "TO");
    return renames ? bareName(words, rename + 2) : "";
  }

  private static String bareName(Words words, int index) {
    return Words.fold(words.name(words.is(index + 1, ".") ? index + 2 : index));
  }
}
