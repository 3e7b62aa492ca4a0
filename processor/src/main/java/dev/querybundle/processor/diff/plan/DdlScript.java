package dev.querybundle.processor.diff.plan;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Tokens;
import java.sql.SQLException;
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
  private final OneOffSql scratch;
  private final Dialect dialect;
  private final StringBuilder text = new StringBuilder();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<String> copied = new HashSet<>();

  /** The connection must be inside a transaction. */
  public DdlScript(OneOffSql scratch, Dialect dialect) {
    this.scratch = scratch;
    this.dialect = dialect;
  }

  /** The database as the statements so far have left it. */
  public OneOffSql database() {
    return scratch;
  }

  /** Adds a statement, given without its semicolon. */
  public void run(String sql) throws SQLException {
    run(sql, sql);
  }

  /** Adds a statement that a scratch database can run only in another form. */
  public void run(String sql, String standIn) throws SQLException {
    try {
      // Split as a migrator will split it, so that the text is what is proved.
      for (ScriptStatement part : ScriptStatement.split(standIn + ";", dialect)) {
        scratch.execute(part.sql());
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
    scratch.execute("SAVEPOINT attempt");
    try {
      for (String sql : statements) {
        run(sql);
      }
      return true;
    } catch (SQLException refused) {
      scratch.execute("ROLLBACK TO attempt");
      text.setLength(length);
      return false;
    } finally {
      scratch.execute("RELEASE attempt");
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

  Tokens tokens(String sql) {
    return Tokens.of(sql, dialect);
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
}
