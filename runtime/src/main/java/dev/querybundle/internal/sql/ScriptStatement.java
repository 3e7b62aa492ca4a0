package dev.querybundle.internal.sql;

import dev.querybundle.Dialect;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One statement of a script, from its first token to its last, without the semicolon.
 *
 * @param start its offset in the script
 */
public record ScriptStatement(String sql, int start) {
  private static final Pattern HARMLESS_PSQL =
      Pattern.compile("\\\\(restrict|unrestrict|encoding|echo|set|unset|pset|timing)\\b");
  private static final Pattern END_OF_ROWS = Pattern.compile("\n\\\\\\.[ \t\r]*(?=\n|\\z)");

  /**
   * Splits a script. The rows of a {@code COPY ... FROM stdin} are left out, and so are harmless
   * commands of psql, such as pg_dump's restrict lines. Any other is a statement of one line.
   */
  public static List<ScriptStatement> split(String script, Dialect dialect) {
    return split(script, dialect, comment -> {});
  }

  /** Splits a script, and shows each of its comments to a visitor. */
  public static List<ScriptStatement> split(
      String script, Dialect dialect, Consumer<Token> comments) {
    Lexer lexer = new Lexer(script, dialect);
    StatementEnds ends = new StatementEnds(dialect);
    boolean postgres = dialect == Dialect.POSTGRESQL;
    List<ScriptStatement> statements = new ArrayList<>();
    int start = -1;
    int end = 0;
    int at = 0;
    // What follows a COPY on its line is SQL; only then come its rows.
    int rowsFrom = -1;
    while (at < script.length()) {
      Token token = lexer.at(at);
      at = token.end();
      if (rowsFrom >= 0 && at > rowsFrom) {
        at = Math.max(at, lineEnd(script, rowsEnd(script, rowsFrom)));
        rowsFrom = -1;
      }
      if (token.isBlank()) {
        if (token.kind() == Token.Kind.COMMENT) {
          comments.accept(token);
        }
      } else if (start < 0 && postgres && token.is("\\")) {
        at = lineEnd(script, at);
        String command = script.substring(token.start(), at);
        if (!HARMLESS_PSQL.matcher(command).lookingAt()) {
          statements.add(new ScriptStatement(command, token.start()));
        }
      } else if (!ends.endsAt(token)) {
        start = start < 0 ? token.start() : start;
        end = at;
      } else if (start >= 0) {
        ScriptStatement statement = new ScriptStatement(script.substring(start, end), start);
        statements.add(statement);
        start = -1;
        if (postgres && statement.copiesFromScript()) {
          rowsFrom = lineEnd(script, at);
        }
      }
    }
    if (start >= 0) {
      statements.add(new ScriptStatement(script.substring(start, end), start));
    }
    return statements;
  }

  /** The lines that follow in its script, if this is PostgreSQL's {@code COPY ... FROM stdin}. */
  public Optional<String> copiedRows(String script) {
    if (!copiesFromScript()) {
      return Optional.empty();
    }
    int lineEnd = copyLineEnd(script);
    int end = rowsEnd(script, lineEnd);
    return Optional.of(script.substring(Math.min(lineEnd + 1, end), end));
  }

  /** The end of the line that holds this COPY's semicolon, after which its rows start. */
  int copyLineEnd(String script) {
    Lexer lexer = new Lexer(script, Dialect.POSTGRESQL);
    int semicolon = start + sql.length();
    while (semicolon < script.length() && lexer.at(semicolon).isBlank()) {
      semicolon = lexer.at(semicolon).end();
    }
    return lineEnd(script, semicolon);
  }

  private boolean copiesFromScript() {
    if (!sql.regionMatches(true, 0, "COPY", 0, 4)) {
      return false;
    }
    Tokens tokens = Tokens.of(sql, Dialect.POSTGRESQL);
    return tokens.startWith("COPY") && tokens.find("FROM", "STDIN") > 0;
  }

  private static int rowsEnd(String script, int from) {
    Matcher marker = END_OF_ROWS.matcher(script);
    return marker.find(from) ? marker.start() + 1 : script.length();
  }

  private static int lineEnd(String script, int from) {
    int at = script.indexOf('\n', from);
    return at < 0 ? script.length() : at;
  }
}
