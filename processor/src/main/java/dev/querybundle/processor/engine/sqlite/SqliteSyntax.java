package dev.querybundle.processor.engine.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Tokens;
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
      Tokens tokens = SqliteRewrites.disarmed(Tokens.of(statements.get(i), Dialect.SQLITE));
      if (tokens.size() > 0) {
        check(tokens, i).ifPresent(findings::add);
      }
    }
    return findings;
  }

  private Optional<Finding> check(Tokens tokens, int statement) {
    String reason = scratch.refusal(tokens.sql());
    if (!reason.startsWith(NO_TABLE) || !tokens.startWith("CREATE|ALTER")) {
      return SyntaxErrors.find(scratch, tokens, statement, reason);
    }
    // A trigger or an ALTER looks for its table before the rest is parsed, so lend it one.
    String table = Names.quoted(reason.substring(NO_TABLE.length()).replaceFirst("^main\\.", ""));
    String sort = tokens.indexOf("INSTEAD") < 0 ? "TABLE " : "VIEW ";
    String standIn = "CREATE " + sort + table + " AS SELECT 1 AS \"stand in\"";
    if (!scratch.refusal(standIn).isEmpty()) {
      return Optional.empty();
    }
    scratch.command(standIn);
    try {
      return SyntaxErrors.find(scratch, tokens, statement, scratch.refusal(tokens.sql()));
    } finally {
      scratch.command("DROP " + sort + table);
    }
  }

  @Override
  public void close() {
    scratch.close();
  }
}
