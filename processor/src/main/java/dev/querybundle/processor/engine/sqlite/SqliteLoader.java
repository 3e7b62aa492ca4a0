package dev.querybundle.processor.engine.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.script.Action;
import dev.querybundle.internal.script.Script;
import dev.querybundle.internal.script.ScriptExecutor;
import dev.querybundle.internal.script.sqlite.SqliteExecutor;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.catalog.DeclaredFunction;
import dev.querybundle.processor.engine.SchemaLoader;
import dev.querybundle.processor.report.LookAlike;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;

/** Loads a schema into an in-memory SQLite, where it can touch no file and no other connection. */
final class SqliteLoader extends SchemaLoader {
  /** The pragmas that decide what later DDL does, which even a lenient run obeys. */
  private static final String SHAPING_PRAGMAS =
      "legacy_alter_table|writable_schema|ignore_check_constraints|recursive_triggers";

  private static final Set<Message> ENDING_IN_A_HINT =
      Set.of(Message.NO_COLUMN, Message.NO_TABLE, Message.NO_FUNCTION);

  private final SqliteScratch scratch;
  private final List<DeclaredFunction> functions;

  SqliteLoader(SqliteScratch scratch, List<DeclaredFunction> functions, Report report) {
    super(Dialect.SQLITE, scratch.connection(), report);
    this.scratch = scratch;
    this.functions = functions;
  }

  @Override
  protected void confine(Script script, int index, Place place, boolean strict) {
    Action action = script.action(index);
    Tokens head = action.head();
    int pragma = SqliteRewrites.pragma(head);
    if (head.startWith("ATTACH")) {
      scratch.allowAttaching();
      Tokens all = Tokens.of(action.sql(), Dialect.SQLITE);
      script.replace(index, "ATTACH ':memory:' AS " + all.get(all.find("AS") + 1).text());
    } else if (head.startWith("VACUUM") && head.contain("INTO")) {
      report.add(Message.SCHEMA_REACHES_OUT, place, "VACUUM INTO");
    } else if (head.startWith("VACUUM")) {
      // It would attach a database, which the scratch connection may not.
      script.replace(index, "EXPLAIN " + action.sql());
    } else if (pragma >= 0
        && !(action.kind() == Action.Kind.SETTING && isObeyed(head.bareName(pragma), strict))) {
      script.replace(index, SqliteRewrites.disarmed(head).sql());
    }
  }

  private static boolean isObeyed(String setting, boolean strict) {
    return strict
        ? !SqliteChecker.PROCESS_PRAGMAS.contains(setting)
        : setting.matches(SHAPING_PRAGMAS);
  }

  @Override
  protected ScriptExecutor executor(Script script, boolean strict) throws SQLException {
    return new SqliteExecutor(connection, script, strict);
  }

  @Override
  protected Problem explain(SQLException failure, String sql, Place place) {
    String reason = SqliteScratch.reason(failure);
    Finding finding =
        new SqliteDiagnosis(
                scratch,
                new SqliteCatalog(scratch, functions),
                Tokens.of(sql, Dialect.SQLITE),
                0,
                reason)
            .finding();
    List<String> arguments = finding.arguments();
    String hint =
        ENDING_IN_A_HINT.contains(finding.message())
            ? " (" + arguments.get(arguments.size() - 1) + ")"
            : "";
    return problem(
        Message.SCHEMA_REFUSED,
        place.file().at(place.offset() + finding.offset()),
        "SQLite",
        reason + hint + LookAlike.note(place, Dialect.SQLITE));
  }
}
