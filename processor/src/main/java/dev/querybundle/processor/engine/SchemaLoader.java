package dev.querybundle.processor.engine;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.script.Action;
import dev.querybundle.internal.script.Script;
import dev.querybundle.internal.script.ScriptExecutor;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Loads a schema's scripts into a scratch database with the migrator's executor, so that the build
 * checks queries against the schema that migrating makes. A subclass adds its database's sandbox.
 *
 * <p>A script that the executor refuses gets a second, lenient run, as the database's own shell
 * would give it, since another tool may be what applies it. If that works, the refusal is a
 * warning.
 */
public abstract class SchemaLoader {
  /** A script's failure at an action, or at its size if the checks before a commit failed. */
  private record Failure(int index, String reason, Problem problem) {}

  protected final OneOffSql connection;
  protected final Report report;
  private final Dialect dialect;

  /** How many actions of the current script are committed. */
  private int done;

  private boolean skippedStep;

  protected SchemaLoader(Dialect dialect, Connection connection, Report report) {
    this.dialect = dialect;
    this.connection = new OneOffSql(connection);
    this.report = report.part();
  }

  /** Skips or edits an action so that it stays in the scratch database, or reports an error. */
  protected abstract void confine(Script script, int index, Place place, boolean strict);

  protected abstract ScriptExecutor executor(Script script, boolean strict) throws SQLException;

  /** The error for a statement that failed, while its transaction is still open. */
  protected abstract Problem explain(SQLException failure, String sql, Place place);

  /** Stops at the first error, since later ones would mostly follow from it. */
  public boolean load(List<SourceFile> files) {
    for (SourceFile file : files) {
      try {
        load(file);
      } catch (SQLException e) {
        report.add(explain(e, "", file.at(0)));
      }
      if (report.hasErrors()) {
        return false;
      }
    }
    return true;
  }

  private void load(SourceFile file) throws SQLException {
    Script script = confined(file, true);
    if (report.hasErrors()) {
      return;
    }
    for (Script.Refusal refusal : script.refusals()) {
      warn(place(file, script, refusal.index()), "this line " + refusal.reason());
    }
    done = 0;
    ScriptExecutor executor = executor(script, true);
    Failure strict = run(file, script, executor);
    if (strict != null) {
      Script relaxed = confined(file, false);
      Failure lenient = run(file, relaxed, executor(relaxed, false));
      if (lenient != null) {
        report.add((lenient.index() > strict.index() ? lenient : strict).problem());
      } else if (!(skippedStep && strict.reason().matches("(?is).*foreign key.*"))) {
        // The build runs no data step, so it lacks whatever rows one would have added.
        warn(strict.problem().place(), strict.reason());
      }
    }
    executor.dropTemporaryObjects();
  }

  private Script confined(SourceFile file, boolean strict) {
    Script script = file.split(dialect, strict);
    for (int i = 0; i < script.size(); i++) {
      if (script.action(i).kind() == Action.Kind.STEP) {
        skippedStep = true;
        script.skip(i);
      } else {
        confine(script, i, place(file, script, i), strict);
      }
    }
    return script;
  }

  /** Runs what is left of a script, in the transactions that the migrator would use. */
  private @Nullable Failure run(SourceFile file, Script script, ScriptExecutor executor)
      throws SQLException {
    while (done < script.size()) {
      int at = done;
      boolean alone = script.isAlone(at);
      int end = alone ? at + 1 : script.partEnd(at);
      try {
        if (alone) {
          executor.runAlone(at, false);
        } else {
          connection.execute("BEGIN");
          for (executor.enter(at); at < end; at++) {
            executor.run(at);
          }
          executor.leave();
          connection.execute("COMMIT");
        }
        done = end;
      } catch (SQLException e) {
        boolean retry = !alone && at < end && script.learnFrom(e, at);
        Place place = place(file, script, Math.min(at, end - 1));
        Failure failure =
            retry
                ? null
                : new Failure(
                    at,
                    OneOffSql.reason(e),
                    explain(e, at < end ? script.action(at).sql() : "", place));
        // This fails where the database has rolled back by itself.
        OneOffSql.after(e, () -> connection.execute("ROLLBACK"));
        executor.abandon();
        if (failure != null) {
          return failure;
        }
      }
    }
    return null;
  }

  private void warn(Place place, String reason) {
    report.add(Message.MIGRATION_WOULD_FAIL, place, reason);
  }

  protected static Problem problem(Message message, Place place, String... arguments) {
    return new Problem(message, place, "", message.format(List.of(arguments)));
  }

  private static Place place(SourceFile file, Script script, int index) {
    return file.at(script.action(index).source().start());
  }
}
