package dev.querybundle.processor.engine.sqlite;

import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.report.Message;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells SQLite's syntax errors from its other refusals, and finds the token at fault. */
final class SyntaxErrors {
  private static final Pattern QUOTES_TOKEN =
      Pattern.compile(
          "near \"(.*)\": syntax error|unrecognized token: \"(.*)\"|syntax error after column name"
              + " \"(.*)\"",
          Pattern.DOTALL);
  private static final Pattern NAMES_WORD =
      Pattern.compile(
          "(ORDER|LIMIT)(?: BY)? clause should come after .*|a JOIN clause is required before"
              + " (\\w+)|unknown join type: (?:.* )?(\\w+)|all (VALUES) must have the same number"
              + " of terms|unknown table option: (.*)");

  private SyntaxErrors() {}

  /** The finding for a refusal, if that is a syntax error. */
  static Optional<Finding> find(
      SqliteScratch scratch, Tokens tokens, int statement, String reason) {
    if (reason.equals("incomplete input")) {
      String text = "syntax error: the statement ends too soon";
      return Optional.of(
          Finding.of(Message.SYNTAX, statement, tokens.offset(tokens.size() - 1), text));
    }
    Matcher quoted = QUOTES_TOKEN.matcher(reason);
    if (quoted.matches()) {
      String token = matched(quoted);
      String shown = token.length() > 40 ? token.substring(0, 40) + "..." : token;
      int offset = tokens.offset(firstRefused(scratch, SqliteRewrites.disarmed(tokens), reason));
      return Optional.of(
          Finding.of(Message.SYNTAX, statement, offset, "syntax error near \"" + shown + "\""));
    }
    Matcher named = NAMES_WORD.matcher(reason);
    if (named.matches()) {
      int offset = tokens.offset(tokens.indexOf(matched(named)));
      return Optional.of(Finding.of(Message.SYNTAX, statement, offset, "syntax error: " + reason));
    }
    return Optional.empty();
  }

  /** SQLite gives no position, but the shortest prefix with the same error ends at the fault. */
  private static int firstRefused(SqliteScratch scratch, Tokens tokens, String reason) {
    int low = 0;
    int high = tokens.size() - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      String prefix = tokens.sql().substring(0, tokens.get(middle).end());
      if (scratch.refusal(prefix).equals(reason)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  private static String matched(Matcher alternatives) {
    return IntStream.rangeClosed(1, alternatives.groupCount())
        .mapToObj(alternatives::group)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse("");
  }
}
