package dev.querybundle.processor.diff.plan;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Token;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The statements of a migration that is being derived. Each statement runs at once on a scratch
 * database.
 */
public final class DdlScript {
  private final Connection scratch;
  private final Dialect dialect;
  private final StringBuilder text = new StringBuilder();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<String> copied = new HashSet<>();

  /** The connection must be inside a transaction. */
  public DdlScript(Connection scratch, Dialect dialect) {
    this.scratch = scratch;
    this.dialect = dialect;
  }

  /** The database as the statements so far have left it. */
  public Connection database() {
    return scratch;
  }

  /** Adds a statement, given without its semicolon. */
  public void run(String sql) throws SQLException {
    run(sql, sql);
  }

  /** Adds a statement that a scratch database can run only in another form. */
  public void run(String sql, String standIn) throws SQLException {
    try (Statement statement = scratch.createStatement()) {
      statement.setEscapeProcessing(false);
      // Split as a migrator will split it, so that the text is what is proved.
      for (ScriptStatement part : ScriptStatement.split(standIn + ";", dialect)) {
        statement.execute(part.sql());
      }
    } catch (SQLException e) {
      throw new SQLException(sql.indent(4) + e.getMessage(), e.getSQLState(), e);
    }
    if (sql.contains("\n")) {
      paragraph();
    }
    text.append(sql).append(sql.contains("\n") ? ";\n\n" : ";\n");
  }

  /** Adds the statements if the database takes them all, else none. */
  public boolean attempt(List<String> statements) throws SQLException {
    int length = text.length();
    execute("SAVEPOINT attempt");
    try {
      for (String sql : statements) {
        run(sql);
      }
      return true;
    } catch (SQLException refused) {
      execute("ROLLBACK TO attempt");
      text.setLength(length);
      return false;
    } finally {
      execute("RELEASE attempt");
    }
  }

  /** Adds the first of these statements that the database takes. */
  public void runFirst(List<String> alternatives) throws SQLException {
    for (String sql : alternatives.subList(0, alternatives.size() - 1)) {
      if (attempt(List.of(sql))) {
        return;
      }
    }
    run(alternatives.get(alternatives.size() - 1));
  }

  List<Token> tokens(String sql) {
    return Lexer.significant(sql, dialect);
  }

  /** An author's expression without a trailing comment, which would swallow what follows it. */
  String expression(String sql) {
    List<Token> tokens = tokens(sql);
    if (tokens.isEmpty() || tokens.stream().anyMatch(token -> token.is(";"))) {
      throw DiffRefusal.misstated("this is not one SQL expression: " + sql);
    }
    return sql.substring(0, tokens.get(tokens.size() - 1).end());
  }

  public void comment(String comment) {
    paragraph();
    text.append(asComment(comment));
  }

  /** Adds a comment that the author is shown too. */
  public void warn(String warning) {
    if (warnings.add(warning)) {
      comment(warning);
    }
  }

  /** Tells the author something that is no part of the script. */
  public void mention(String warning) {
    warnings.add(warning);
  }

  /**
   * Notes an object that was created from the wanted one's own text. PostgreSQL may print such a
   * copy in other words than the original.
   */
  public void copied(String object) {
    copied.add(object);
  }

  public boolean hasCopied(String object) {
    return copied.contains(object);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  public String text() {
    return text.isEmpty() ? "" : text.toString().strip() + "\n";
  }

  /** Comment lines, whatever line ends the names in the text hold. */
  public static String asComment(String comment) {
    return comment.lines().map(line -> "-- " + line + "\n").collect(Collectors.joining());
  }

  private void paragraph() {
    String last = text.substring(Math.max(0, text.length() - 2));
    if (last.equals(";\n")) {
      text.append('\n');
    }
  }

  private void execute(String sql) throws SQLException {
    try (Statement statement = scratch.createStatement()) {
      statement.execute(sql);
    }
  }
}
