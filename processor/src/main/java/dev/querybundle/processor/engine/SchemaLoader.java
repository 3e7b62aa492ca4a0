package dev.querybundle.processor.engine;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.script.Action;
import dev.querybundle.internal.script.Script;
import dev.querybundle.internal.script.ScriptExecutor;
import dev.querybundle.internal.script.StatementKinds;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.schema.Changelog;
import dev.querybundle.processor.schema.SchemaPart;
import dev.querybundle.processor.schema.SchemaScript;
import dev.querybundle.processor.schema.SchemaScript.Use;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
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

  /** The assumed scripts that are not yet loaded to their ends. */
  private final Deque<Run> assumed = new ArrayDeque<>();

  /** Whether rows are missing that a data step, or something else, would have added. */
  private boolean lacksRows;

  protected SchemaLoader(Dialect dialect, Connection connection, Report report) {
    this.dialect = dialect;
    this.connection = new OneOffSql(connection);
    this.report = report.part();
  }

  /** Skips or edits an action so that it stays in the scratch database, or reports an error. */
  protected abstract void confine(Script script, int index, Place place, boolean strict);

  protected abstract ScriptExecutor executor(Script script, boolean strict) throws SQLException;

  /** Lets a subclass watch what an executor does. */
  protected ScriptExecutor observed(SchemaScript source, Script script, ScriptExecutor executor)
      throws SQLException {
    return executor;
  }

  /** The error for a statement that failed, while its transaction is still open. */
  protected abstract Problem explain(SQLException failure, String sql, Place place);

  /** Called once all is loaded. */
  protected void finish() throws SQLException {}

  /** Stops at the first error, since later ones would mostly follow from it. */
  public final boolean load(List<? extends SchemaPart> parts) {
    List<SchemaPart> inPlace = new ArrayList<>();
    for (SchemaPart part : parts) {
      if (part instanceof SchemaScript script
          && (script.use() == Use.ASSUMED || script.use() == Use.ASSUMED_IF_READY)) {
        assumed.add(new Run(script, false));
        lacksRows = true;
      } else {
        inPlace.add(part);
      }
    }
    Place place = Place.whole("schema");
    try {
      for (int i = 0; i < inPlace.size() && !report.hasErrors(); i++) {
        place = inPlace.get(i).file().at(0);

        if (inPlace.get(i) instanceof SchemaScript script) {
          load(script);
        } else {
          load((Changelog) inPlace.get(i));
        }
      }
      while (!assumed.isEmpty() && !report.hasErrors()) {
        Run rest = assumed.remove();
        Failure failure = rest.upTo(rest.script.size());
        if (failure != null && rest.source.use() == Use.ASSUMED) {
          report.add(failure.problem());
        }
      }
      if (!report.hasErrors()) {
        finish();
      }
    } catch (SQLException e) {
      report.add(explain(e, "", place));
    }
    return !report.hasErrors();
  }

  private void load(SchemaScript source) throws SQLException {
    Run strict = new Run(source, true);
    if (report.hasErrors()) {
      return;
    }
    boolean migrated = source.use() != Use.ASSUMED_HERE;
    lacksRows |= !migrated;
    for (Script.Refusal refusal : migrated ? strict.script.refusals() : List.<Script.Refusal>of()) {
      warn(strict.place(refusal.index()), "this line " + refusal.reason());
    }
    assumeWhatIsAltered(strict.script);
    Failure furthest = null;
    for (Failure refusal; (refusal = strict.upTo(strict.script.size())) != null; ) {
      Run lenient = new Run(source, false);
      lenient.done = strict.done;
      Failure failure = lenient.upTo(lenient.script.size());
      if (failure == null) {
        if (migrated && !(lacksRows && refusal.reason().matches("(?is).*foreign key.*"))) {
          warn(refusal.problem().place(), refusal.reason());
        }
        break;
      }
      failure = failure.index() > refusal.index() ? failure : refusal;
      furthest = furthest == null || failure.index() > furthest.index() ? failure : furthest;
      if (!assumeOneMore()) {
        report.add(furthest.problem());
        break;
      }
      strict.done = lenient.done;
    }
    strict.executor().dropTemporaryObjects();
  }

  /**
   * With IF EXISTS, a script does not fail for want of an assumed table, and so cannot ask for it.
   */
  private void assumeWhatIsAltered(Script script) throws SQLException {
    for (int i = 0; i < script.size() && !assumed.isEmpty(); i++) {
      Tokens head = Tokens.of(script.action(i).sql(), dialect, 0, 12);
      if (head.at(0, "ALTER", "TABLE", "IF", "EXISTS")) {
        String table = head.bareName(head.skip(4, "ONLY"));
        while (assumed.stream().anyMatch(run -> run.hasYetToDefine(table)) && assumeOneMore()) {
          // The statements before the one that creates it come first.
        }
      }
    }
  }

  private void load(Changelog changelog) throws SQLException {
    while (assumeOneMore()) {
      // Liquibase cannot be stopped and taken up again, so all that can come before it does.
    }
    try {
      changelog.apply(connection.connection(), dialect, sql -> confined(changelog, sql), report);
    } catch (SQLException e) {
      report.add(
          Message.SCHEMA_REFUSED,
          changelog.file().at(0),
          "Liquibase",
          String.valueOf(e.getMessage()));
    }
  }

  private String confined(Changelog changelog, String sql) {
    Script script = new Script("", sql, sql, dialect, true);
    StringJoiner kept = new StringJoiner(";\n").setEmptyValue("SELECT 1");
    boolean same = true;
    for (int i = 0; i < script.size(); i++) {
      Action before = script.action(i);
      confine(script, i, changelog.file().at(0), true);
      same &= before.equals(script.action(i));
      if (script.action(i).kind() != Action.Kind.SKIPPED) {
        kept.add(script.action(i).sql());
      }
    }
    return report.hasErrors() ? "SELECT 1" : same ? sql : kept.toString();
  }

  /**
   * Runs the next assumed statement, which a migration may be waiting for; false if none can run.
   */
  private boolean assumeOneMore() throws SQLException {
    for (Run run : assumed) {
      if (run.done < run.script.size() && run.upTo(run.done + 1) == null) {
        return true;
      }
    }
    return false;
  }

  private void warn(Place place, String reason) {
    report.add(Message.MIGRATION_WOULD_FAIL, place, reason);
  }

  protected static Problem problem(Message message, Place place, String... arguments) {
    return new Problem(message, place, "", message.format(List.of(arguments)));
  }

  /** A confined script, and how far it has got. */
  private final class Run {
    private final SchemaScript source;
    private final boolean strict;
    private final Script script;
    private @Nullable ScriptExecutor executor;

    /** How many actions are committed. */
    private int done;

    Run(SchemaScript source, boolean strict) {
      this.source = source;
      this.strict = strict;
      String text = source.file().text();
      this.script =
          new Script(
              source.file().name(),
              text,
              text,
              dialect,
              strict && source.use() != Use.MIGRATION_OUTSIDE_TRANSACTION);
      for (int i = 0; i < script.size(); i++) {
        if (script.action(i).kind() == Action.Kind.STEP) {
          lacksRows = true;
          script.skip(i);
        } else {
          confine(script, i, place(i), strict);
        }
      }
    }

    ScriptExecutor executor() throws SQLException {
      if (executor == null) {
        executor = observed(source, script, SchemaLoader.this.executor(script, strict));
      }
      return executor;
    }

    /** Goes on up to an action, in the transactions that the migrator would use. */
    @Nullable Failure upTo(int limit) throws SQLException {
      while (done < limit) {
        int at = done;
        boolean alone = script.isAlone(at);
        int end = alone ? at + 1 : Math.min(limit, script.partEnd(at));
        try {
          if (alone) {
            executor().runAlone(at, false);
          } else {
            ScriptExecutor actions = executor();
            connection.execute("BEGIN");
            for (actions.enter(at); at < end; at++) {
              actions.run(at);
            }
            actions.leave();
            connection.execute("COMMIT");
          }
          done = end;
        } catch (SQLException e) {
          Failure failure =
              !alone && at < end && script.learnFrom(e, at) ? null : failure(e, at, end);
          // This fails where the database has rolled back by itself.
          OneOffSql.after(e, () -> connection.execute("ROLLBACK"));
          executor().abandon();
          if (failure != null) {
            return failure;
          }
        }
      }
      return null;
    }

    private Failure failure(SQLException cause, int at, int end) {
      Problem found =
          explain(cause, at < end ? script.action(at).sql() : "", place(Math.min(at, end - 1)));
      String hint = at < end ? script.placeholderHint(at) : "";
      return new Failure(
          at,
          OneOffSql.reason(cause),
          new Problem(found.message(), found.place(), "", found.text() + hint));
    }

    boolean hasYetToDefine(String table) {
      return IntStream.range(done, script.size())
          .anyMatch(i -> StatementKinds.definedTable(script.action(i).head()).equals(table));
    }

    Place place(int index) {
      return source.file().at(script.action(index).source().start());
    }
  }
}
