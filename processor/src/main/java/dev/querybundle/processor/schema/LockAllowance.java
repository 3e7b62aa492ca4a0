package dev.querybundle.processor.schema;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The comment {@code -- querybundle:allow lock}, which accepts that the next statement blocks. */
public final class LockAllowance {
  private static final Pattern LINE =
      Pattern.compile("(?is)--+\\s*querybundle\\s*:\\s*allow\\s+lock(?![\\w-]).*");

  private LockAllowance() {}

  static boolean is(String comment) {
    return LINE.matcher(comment).matches();
  }

  /** The offsets of the statements of a PostgreSQL script that have one before or inside them. */
  public static Set<Integer> statementsIn(String script) {
    List<Token> comments = new ArrayList<>();
    List<ScriptStatement> statements =
        ScriptStatement.split(script, Dialect.POSTGRESQL, comments::add);
    return comments.stream()
        .filter(comment -> is(comment.text()))
        .flatMap(
            comment ->
                statements.stream()
                    .filter(each -> each.start() + each.sql().length() > comment.start())
                    .limit(1))
        .map(ScriptStatement::start)
        .collect(Collectors.toSet());
  }
}
