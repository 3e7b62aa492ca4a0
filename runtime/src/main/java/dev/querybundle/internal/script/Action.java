package dev.querybundle.internal.script;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Tokens;

/**
 * A statement or data step of a script.
 *
 * @param source the statement; for a step, its name and the offset of its line
 * @param head the statement's first tokens, which say what it is
 */
public record Action(Kind kind, ScriptStatement source, Tokens head) {
  private static final int HEAD_LENGTH = 20;
  private static final int INSERT_HEAD_LENGTH = 5;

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

  /** Whether this setting of PostgreSQL's ends with its transaction. */
  public boolean setsLocally() {
    return head.startWith("SET", "LOCAL")
        || (head.startWith("SELECT") && head.contain(",", "true", ")"));
  }
}
