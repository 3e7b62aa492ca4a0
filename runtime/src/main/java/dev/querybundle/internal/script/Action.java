package dev.querybundle.internal.script;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Tokens;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A statement or data step of a script.
 *
 * @param source the statement; for a step, its name and the offset of its line
 * @param head the statement's first tokens, which say what it is
 */
public record Action(Kind kind, ScriptStatement source, Tokens head) {
  private static final int HEAD_LENGTH = 20;
  private static final int INSERT_HEAD_LENGTH = 5;
  private static final Map<String, String> SETTINGS_BY_KEYWORD =
      Map.of("time", "timezone", "schema", "search_path", "authorization", "session_authorization");

  /** How an action is run. */
  public enum Kind {
    STATEMENT,
    STEP,
    /** Changes a setting of the session, so it is run again when a script is resumed. */
    SETTING,
    /** Cannot run in a transaction. */
    ALONE,
    BEGIN,
    COMMIT,
    ROLLBACK,
    /** Has no place in a migration, and is left out. */
    SKIPPED
  }

  static Action step(String name, int offset, Dialect dialect) {
    return new Action(Kind.STEP, new ScriptStatement(name, offset), Tokens.of("", dialect));
  }

  static Action of(ScriptStatement statement, Dialect dialect) {
    // A seed script may have a great many INSERTs, of which only the table matters.
    boolean inserts = statement.sql().regionMatches(true, 0, "INSERT", 0, 6);
    Tokens head =
        Tokens.of(statement.sql(), dialect, 0, inserts ? INSERT_HEAD_LENGTH : HEAD_LENGTH);
    return new Action(StatementKinds.of(head), statement, head);
  }

  Action as(Kind other) {
    return new Action(other, source, head);
  }

  public String sql() {
    return source.sql();
  }

  /**
   * The settings of PostgreSQL's that its text makes: true for one that ends with its transaction.
   */
  public Map<String, Boolean> settings() {
    if (!head.startWith("SET|RESET|SELECT|WITH|DO")) {
      return Map.of();
    }
    // Without its quotes, a block's code can be read.
    String code =
        head.startWith("DO") ? sql().replaceAll("(?i)\\$\\w*\\$|'(SET [^']*)'", " $1 ") : sql();
    Tokens tokens = Tokens.of(code, head.dialect());
    Map<String, Boolean> settings = new HashMap<>();
    for (int i = 0; i < tokens.size(); i++) {
      if (tokens.at(i, "SET|RESET")) {
        String name =
            Names.lower(tokens.dottedName(tokens.skip(i + 1, "SESSION|LOCAL")).replace("\"", ""));
        settings.put(SETTINGS_BY_KEYWORD.getOrDefault(name, name), tokens.at(i + 1, "LOCAL"));
      } else if (tokens.name(i).equals("set_config") && tokens.at(i + 1, "(")) {
        List<Tokens> arguments = tokens.items(i + 1);
        settings.put(
            Names.lower(arguments.get(0).get(0).content()),
            arguments.get(arguments.size() - 1).bareName(0).matches("t|true|on|yes|1"));
      }
    }
    return settings;
  }
}
