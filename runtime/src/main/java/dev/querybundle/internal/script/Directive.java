package dev.querybundle.internal.script;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A comment of a script that starts with {@code querybundle:}.
 *
 * @param start its offset in the script
 */
public record Directive(String comment, int start) {
  private static final Pattern ANY =
      Pattern.compile("(--+|/\\*+)\\s*querybundle\\s*:\\s*step", Pattern.CASE_INSENSITIVE);
  private static final Pattern MISSPELT =
      Pattern.compile("--+\\s*querybundle:\\S", Pattern.CASE_INSENSITIVE);
  private static final Pattern STEP =
      Pattern.compile(
          "--\\s*querybundle\\s*:\\s*step\\s+([A-Za-z][A-Za-z0-9_-]{0,199})\\s*",
          Pattern.CASE_INSENSITIVE);

  /** The directives of a script, well formed or not. Text in quotes is never one. */
  public static List<Directive> in(String script, Dialect dialect) {
    List<Directive> found = new ArrayList<>();
    ScriptStatement.split(script, dialect, comment -> of(comment).ifPresent(found::add));
    return found;
  }

  static Optional<Directive> of(Token comment) {
    String text = comment.text();
    return ANY.matcher(text).lookingAt() || MISSPELT.matcher(text).lookingAt()
        ? Optional.of(new Directive(text, comment.start()))
        : Optional.empty();
  }

  /** The name of the data step that it declares; empty if it is malformed. */
  public Optional<String> step() {
    Matcher matcher = STEP.matcher(comment);
    return matcher.matches() ? Optional.of(matcher.group(1)) : Optional.empty();
  }
}
