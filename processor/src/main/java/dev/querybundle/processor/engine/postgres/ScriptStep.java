package dev.querybundle.processor.engine.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.StatementEnds;
import dev.querybundle.internal.sql.Token;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A statement of a script as psql would read it, or one of psql's own backslash lines.
 *
 * @param start its offset in the script
 * @param rows the lines that follow a {@code COPY FROM stdin}, else null
 */
record ScriptStep(String sql, int start, Tokens tokens, @Nullable String rows) {
  private static final String END_OF_ROWS = "\\.";

  static List<ScriptStep> split(String script) {
    Lexer lexer = new Lexer(script, Dialect.POSTGRESQL);
    StatementEnds ends = new StatementEnds(Dialect.POSTGRESQL);
    List<ScriptStep> steps = new ArrayList<>();
    int start = -1;
    int end = 0;
    for (int at = 0; at < script.length(); ) {
      Token token = lexer.at(at);
      at = token.end();
      if (token.isBlank()) {
        continue;
      }
      if (start < 0 && token.is("\\")) {
        at = nextLine(script, at);
        steps.add(of(script, token.start(), at));
      } else if (!ends.endsAt(token)) {
        start = start < 0 ? token.start() : start;
        end = at;
      } else if (start >= 0) {
        ScriptStep step = of(script, start, end);
        if (step.rows() != null) {
          int first = nextLine(script, at);
          int last = endOfRows(script, first);
          step = new ScriptStep(step.sql(), start, step.tokens(), script.substring(first, last));
          at = nextLine(script, last);
        }
        steps.add(step);
        start = -1;
      }
    }
    if (start >= 0) {
      steps.add(of(script, start, end));
    }
    return steps;
  }

  boolean isForPsql() {
    return tokens.startWith("\\");
  }

  private static ScriptStep of(String script, int start, int end) {
    String sql = script.substring(start, end);
    Tokens tokens = Tokens.of(sql);
    boolean readsRows = tokens.startWith("COPY") && tokens.find("FROM", "STDIN") >= 0;
    return new ScriptStep(sql, start, tokens, readsRows ? "" : null);
  }

  private static int endOfRows(String script, int first) {
    int line = first;
    while (line < script.length()
        && !script.substring(line, nextLine(script, line)).stripTrailing().equals(END_OF_ROWS)) {
      line = nextLine(script, line);
    }
    return line;
  }

  private static int nextLine(String script, int from) {
    int feed = script.indexOf('\n', from);
    return feed < 0 ? script.length() : feed + 1;
  }
}
