package dev.querybundle.processor.schema;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.processor.report.SourceFile;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The comment {@code -- querybundle:allow lock}, which accepts that a statement blocks. */
public final class LockAllowance {
  private static final Pattern LINE =
      Pattern.compile("(?is)--+\\s*querybundle\\s*:\\s*allow\\s+lock(?![\\w-]).*");

  private LockAllowance() {}

  static boolean is(String comment) {
    return LINE.matcher(comment).matches();
  }

  /**
   * The offsets of the statements of a PostgreSQL script that have one before them, inside them or
   * at the end of their last line.
   */
  public static Set<Integer> statementsIn(SourceFile script) {
    List<Token> comments = new ArrayList<>();
    List<ScriptStatement> statements =
        ScriptStatement.split(script.text(), Dialect.POSTGRESQL, comments::add);
    Set<Integer> accepted = new HashSet<>();
    for (Token comment : comments.stream().filter(each -> is(each.text())).toList()) {
      int lineStart = script.at(comment.start()).lineStart();
      statements.stream()
          .filter(each -> each.start() + each.sql().length() > lineStart)
          .reduce((first, later) -> later.start() < comment.start() ? later : first)
          .ifPresent(statement -> accepted.add(statement.start()));
    }
    return accepted;
  }
}
