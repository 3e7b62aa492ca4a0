package dev.querybundle.internal.sql;

import dev.querybundle.Dialect;

/**
 * Tells which semicolons end a statement: not those in a SQLite trigger's body, in {@code BEGIN
 * ATOMIC}, or in the parentheses of a PostgreSQL rule.
 */
public final class StatementEnds {
  private final Dialect dialect;
  private boolean started;
  private boolean creates;
  private boolean onlyModifiersSoFar;
  private boolean inBody;
  private boolean atBodyStatement;
  private boolean afterBegin;
  private int depth;

  public StatementEnds(Dialect dialect) {
    this.dialect = dialect;
  }

  /** Takes the next token that is not blank, and returns whether it ends a statement. */
  public boolean endsAt(Token token) {
    if (token.is(";") && !inBody && !(creates && depth > 0)) {
      started = false;
      depth = 0;
      return true;
    }
    if (!started) {
      started = true;
      creates = token.is("CREATE");
      onlyModifiersSoFar = creates;
    } else if (inBody) {
      // The END of a CASE never starts a statement, so this one closes the body.
      inBody = !(atBodyStatement && token.is("END"));
      atBodyStatement = token.is(";");
    } else {
      inBody =
          switch (dialect) {
            case SQLITE -> onlyModifiersSoFar && token.is("TRIGGER");
            case POSTGRESQL -> creates && depth == 0 && afterBegin && token.is("ATOMIC");
          };
      onlyModifiersSoFar &= token.isAny("TEMP", "TEMPORARY");
      // BEGIN ATOMIC may end at once, while a trigger's BEGIN is yet to come.
      atBodyStatement = token.is("ATOMIC");
      if (dialect == Dialect.POSTGRESQL) {
        depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
      }
    }
    afterBegin = token.is("BEGIN");
    return false;
  }
}
