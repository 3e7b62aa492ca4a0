package dev.querybundle.internal.sql;

import dev.querybundle.Dialect;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Says what a script's carriage returns mean. A script whose every line ends in CRLF means the same
 * as with line feeds. In any other, one inside quotes or a row of COPY is data, and the rest end
 * lines.
 */
public final class LineEnds {
  private static final Pattern BARE_LINE_FEED = Pattern.compile("(?<!\r)\n");
  private static final Pattern IN_TEXT_ROWS = Pattern.compile("(?s)\\\\.|\r\n?");
  private static final Pattern IN_CSV_ROWS = Pattern.compile("\"[^\"]*+\"|\r\n");

  private LineEnds() {}

  /** The text with a line feed for every CRLF and CR, wherever it stands. */
  public static String asLineFeeds(String text) {
    return text.replace("\r\n", "\n").replace('\r', '\n');
  }

  /** The script as it is to run: its lines end in line feeds, and every CR that is left is data. */
  public static String settle(String saved, Dialect dialect) {
    if (saved.indexOf('\r') < 0) {
      return saved;
    }
    String script = BARE_LINE_FEED.matcher(saved).find() ? saved : saved.replace("\r\n", "\n");
    return script.indexOf('\r') < 0 ? script : keepingData(script, dialect);
  }

  private static String keepingData(String script, Dialect dialect) {
    // Of the same length, and with line ends that stop a comment on either database.
    String plain = script.replace("\r\n", " \n").replace('\r', '\n');
    List<ScriptStatement> statements = ScriptStatement.split(plain, dialect);
    // By offset, since a statement may stand between a COPY and its rows.
    Map<Integer, Data> data = new TreeMap<>();
    for (ScriptStatement statement : statements) {
      List<Token> tokens = Lexer.significant(statement.sql(), dialect);
      for (Token token : tokens) {
        if (token.kind() == Token.Kind.STRING || token.kind() == Token.Kind.QUOTED_NAME) {
          int start = statement.start() + token.start();
          int end = statement.start() + token.end();
          data.put(start, new Data(end, script.substring(start, end)));
        }
      }
      String rows = dialect == Dialect.POSTGRESQL ? statement.copiedRows(plain).orElse("") : "";
      if (!rows.isEmpty()) {
        int start = statement.copyLineEnd(plain) + 1;
        int end = start + rows.length();
        // Where the last row ends in a lone CR, that is how this file ends its lines.
        if (script.charAt(end - 1) != '\r') {
          data.put(start, new Data(end, rows(script.substring(start, end), tokens)));
        }
      }
    }
    StringBuilder settled = new StringBuilder();
    int copied = 0;
    for (Map.Entry<Integer, Data> each : data.entrySet()) {
      if (each.getKey() >= copied) {
        settled.append(asLineFeeds(script.substring(copied, each.getKey())));
        settled.append(each.getValue().text());
        copied = each.getValue().end();
      }
    }
    return settled.append(asLineFeeds(script.substring(copied))).toString();
  }

  private record Data(int end, String text) {}

  /** The server wants all rows to end alike, and a CR in a row of its text format escaped. */
  private static String rows(String rows, List<Token> copy) {
    List<String> options =
        copy.stream()
            .dropWhile(token -> !token.is("STDIN"))
            .map(token -> Names.lower(token.content()))
            .toList();
    if (options.contains("quote") || options.contains("escape")) {
      return rows;
    }
    return (options.contains("csv") ? IN_CSV_ROWS : IN_TEXT_ROWS)
        .matcher(rows)
        .replaceAll(
            found ->
                switch (found.group()) {
                  case "\r\n" -> "\n";
                  case "\r" -> Matcher.quoteReplacement("\\\r");
                  default -> "$0";
                });
  }
}
