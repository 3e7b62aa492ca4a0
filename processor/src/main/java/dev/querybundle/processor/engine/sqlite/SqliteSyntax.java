package dev.querybundle.processor.engine.sqlite;

import dev.querybundle.processor.analysis.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds syntax errors where there is no schema. None of the statements is run. */
public final class SqliteSyntax implements AutoCloseable {
  private static final String NO_TABLE = "no such table: ";

  private final SqliteScratch scratch = new SqliteScratch();

  /** Opens an empty database in memory. */
  public SqliteSyntax() {}

  /** The first syntax error of each statement that has one. */
  public List<Finding> check(List<String> statements) {
    List<Finding> findings = new ArrayList<>();
    for (int i = 0; i < statements.size(); i++) {
      Words words = Words.of(statements.get(i)).disarmed();
      if (words.size() > 0) {
        check(words, i).ifPresent(findings::add);
      }
    }
    return findings;
  }

  private Optional<Finding> check(Words words, int statement) {
    String reason = scratch.refusal(words.sql());
    if (!reason.startsWith(NO_TABLE) || !words.is(0, "CREATE", "ALTER")) {
      return SyntaxErrors.find(scratch, words, statement, reason);
    }
    // A trigger or an ALTER looks for its table before the rest is parsed, so lend it one.
    String table = Words.quote(reason.substring(NO_TABLE.length()).replaceFirst("^main\\.", ""));
    String sort = words.indexOf("INSTEAD") < 0 ? "TABLE " : "VIEW ";
    String standIn = "CREATE " + sort + table + " AS SELECT 1 AS \"stand in\"";
    if (!scratch.refusal(standIn).isEmpty()) {
      return Optional.empty();
    }
    scratch.command(standIn);
    try {
      return SyntaxErrors.find(scratch, words, statement, scratch.refusal(words.sql()));
    } finally {
      scratch.command("DROP " + sort + table);
    }
  }

  @Override
  public void close() {
    scratch.close();
  }
}
