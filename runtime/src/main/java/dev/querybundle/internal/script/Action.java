package dev.querybundle.internal.script;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * A statement or data step of a script.
 *
 * @param source the statement; for a step, its name and the offset of its line
 * @param head the statement's first tokens, which say what it is
 */
public record Action(Kind kind, ScriptStatement source, List<Token> head) {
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

  static Action step(String name, int offset) {
    return new Action(Kind.STEP, new ScriptStatement(name, offset), List.of());
  }

  static Action of(ScriptStatement statement, Dialect dialect) {
    Lexer lexer = new Lexer(statement.sql(), dialect);
    List<Token> head = new ArrayList<>();
    for (int at = 0; at < statement.sql().length() && head.size() < headLength(head); ) {
      Token token = lexer.at(at);
      if (!token.isBlank()) {
        head.add(token);
      }
      at = token.end();
    }
    Action plain = new Action(Kind.STATEMENT, statement, List.copyOf(head));
    return plain.as(StatementKinds.of(plain, dialect));
  }

  /** A seed script may have a great many INSERTs, of which only the table matters. */
  private static int headLength(List<Token> start) {
    return !start.isEmpty() && start.get(0).is("INSERT") ? INSERT_HEAD_LENGTH : HEAD_LENGTH;
  }

  Action as(Kind other) {
    return new Action(other, source, head);
  }

  public String sql() {
    return source.sql();
  }

  /** Whether this setting of PostgreSQL's ends with its transaction. */
  public boolean setsLocally() {
    return starts("SET", "LOCAL") || (starts("SELECT") && find(",", "true", ")") > 0);
  }

  /** What this PRAGMA sets, unquoted and in lower case. */
  public String pragmaValue() {
    return bareName(nameEnd(1) + 1);
  }

  /** The table that this creates, if it is a plain CREATE TABLE; else empty. */
  public String createdTable() {
    return starts("CREATE", "TABLE") ? bareName(skip(2, "IF", "NOT", "EXISTS")) : "";
  }

  /** Whether the statement starts with these words. */
  public boolean starts(String... words) {
    return has(0, words);
  }

  /** Whether these words stand at this place of the head. */
  public boolean has(int at, String... words) {
    for (int i = 0; i < words.length; i++) {
      if (at < 0 || at + i >= head.size() || !head.get(at + i).is(words[i])) {
        return false;
      }
    }
    return true;
  }

  /** Where these words first stand in the head, or -1. */
  public int find(String... words) {
    for (int at = 0; at < head.size(); at++) {
      if (has(at, words)) {
        return at;
      }
    }
    return -1;
  }

  /** The place after these words if they stand at this one, else this one. */
  public int skip(int at, String... words) {
    return has(at, words) ? at + words.length : at;
  }

  /** The place after the dotted name that starts at this one. */
  int nameEnd(int at) {
    return has(at + 1, ".") ? nameEnd(at + 2) : Math.min(at + 1, head.size());
  }

  /** The dotted name that starts here, as written. */
  public String dottedName(int at) {
    return String.join("", head.stream().limit(nameEnd(at)).skip(at).map(Token::text).toList());
  }

  /** The last part of the dotted name that starts here, unquoted and in lower case. */
  public String bareName(int at) {
    if (at >= head.size()) {
      return "";
    }
    Token last = head.get(nameEnd(at) - 1);
    // SQLite takes a string for a name, and its shell writes some tables so.
    String name = last.kind() == Token.Kind.STRING ? last.text().replace("'", "") : last.unquoted();
    return name.toLowerCase(Locale.ROOT);
  }
}
