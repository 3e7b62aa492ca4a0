package dev.querybundle.processor.engine.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.processor.report.LookAlike;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import java.io.IOException;
import java.io.StringReader;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import org.postgresql.PGConnection;

/** Runs a schema's scripts in a scratch database. */
final class ScriptLoader {
  private static final String HARMLESS_PSQL =
      "restrict|unrestrict|connect|c|encoding|echo|set|unset|pset|timing";

  /** Settings of pg_dump's that an older server lacks, or that the driver cannot work under. */
  private static final String IGNORED_SETTINGS = "transaction_timeout|client_encoding|datestyle";

  /** The states of what fails only because a script is run as one transaction. */
  private static final Set<String> NEEDS_COMMITS =
      Set.of("25001", "2D000", "55P04", "55006", "53200");

  private enum Outcome {
    LOADED,
    FAILED,
    NEEDS_COMMITS
  }

  private final Connection connection;

  /** The statement that sets the search path which the scripts gave the database, or empty. */
  private String databasePath = "";

  ScriptLoader(Connection connection) {
    this.connection = connection;
  }

  /**
   * Runs the script as one transaction, as a migrator would. If it cannot be one, each statement
   * commits by itself, as in psql.
   */
  boolean load(SourceFile script, Report report) {
    List<ScriptStep> steps = ScriptStep.split(script.text());
    boolean atomic = steps.stream().map(ScriptStep::tokens).noneMatch(ScriptLoader::commits);
    Outcome outcome = atomic ? run(script, steps, true, report) : Outcome.NEEDS_COMMITS;
    if (outcome == Outcome.NEEDS_COMMITS) {
      outcome = run(script, steps, false, report);
    }
    return outcome == Outcome.LOADED;
  }

  private static boolean commits(Tokens statement) {
    return statement.startWith("BEGIN|START|COMMIT|END|ROLLBACK|ABORT|VACUUM")
        || statement.find("CONCURRENTLY") >= 0
        || (statement.startWith("ALTER", "TYPE") && statement.find("ADD", "VALUE") >= 0);
  }

  private Outcome run(SourceFile script, List<ScriptStep> steps, boolean atomic, Report report) {
    int start = 0;
    try {
      send(atomic ? "BEGIN" : "");
      for (ScriptStep step : steps) {
        start = step.start();
        if (!run(step, script.at(start), report)) {
          finish("ROLLBACK");
          return Outcome.FAILED;
        }
      }
      finish("COMMIT");
      return Outcome.LOADED;
    } catch (ServerException rejection) {
      ServerException cause = rollBack(rejection);
      if (atomic && NEEDS_COMMITS.contains(cause.state())) {
        return Outcome.NEEDS_COMMITS;
      }
      Place place = script.at(start + Math.max(0, cause.offset()));
      if (cause.isLostConnection()) {
        report.add(Message.NO_POSTGRES, place, cause.text(), "check that the server still runs");
      } else {
        String hint = cause.hint().isEmpty() ? "" : " (" + cause.hint() + ")";
        String pasted = LookAlike.note(script.at(start), Dialect.POSTGRESQL);
        report.add(Message.SCHEMA_REFUSED, place, "PostgreSQL", cause.text() + hint + pasted);
      }
      return Outcome.FAILED;
    }
  }

  private boolean run(ScriptStep step, Place place, Report report) throws ServerException {
    Tokens tokens = step.tokens();
    if (step.isForPsql()) {
      if (!tokens.at(1, HARMLESS_PSQL)) {
        String problem = "\\" + tokens.name(1) + " is a command of psql, not SQL";
        report.add(Message.SCHEMA_REFUSED, place, "PostgreSQL", problem);
      }
      return tokens.at(1, HARMLESS_PSQL);
    }
    Reach reach = Reach.of(tokens);
    switch (reach) {
      case DATABASE -> execute(step);
      case ADMINISTRATION -> noteSearchPath(step);
      case SERVER ->
          report.add(
              Message.STATEMENT_SKIPPED,
              place,
              Reach.describe(tokens),
              "it reaches past the scratch database, so move it out of the schema");
      case ELSEWHERE -> report.add(Message.SCHEMA_REACHES_OUT, place, "IMPORT FOREIGN SCHEMA");
    }
    return reach != Reach.ELSEWHERE;
  }

  private void execute(ScriptStep step) throws ServerException {
    Tokens tokens = step.tokens();
    if (tokens.startWith("SET", IGNORED_SETTINGS)
        || (tokens.startWith("COPY") && tokens.find("TO", "STDOUT") >= 0)) {
      return;
    }
    Rewrite sql = new Rewrite(step.sql());
    Confinement.apply(tokens, sql);
    if (step.rows() == null) {
      send(sql);
      return;
    }
    try {
      connection
          .unwrap(PGConnection.class)
          .getCopyAPI()
          .copyIn(sql.text(), new StringReader(step.rows()));
    } catch (SQLException e) {
      throw new ServerException(e, sql);
    } catch (IOException e) {
      throw new ServerException(new SQLException(e.getMessage(), "08006", e), sql);
    }
  }

  /** The application's sessions will start with this path, so its queries are checked under it. */
  private void noteSearchPath(ScriptStep step) throws ServerException {
    int set = step.tokens().find("SET", "search_path");
    if (step.tokens().startWith("ALTER", "DATABASE") && set >= 0) {
      Rewrite sql = new Rewrite(step.sql());
      sql.replace(0, step.tokens().get(set).start(), "");
      send(sql);
      databasePath = sql.text();
    }
  }

  private ServerException rollBack(ServerException cause) {
    try {
      finish("ROLLBACK");
      return cause;
    } catch (ServerException lost) {
      return cause.isLostConnection() ? cause : lost;
    }
  }

  /** Ends any open transaction and forgets the script's session, such as pg_dump's empty path. */
  private void finish(String ending) throws ServerException {
    send(ending);
    send("RESET ALL; DISCARD TEMP; DEALLOCATE ALL; " + databasePath);
  }

  private void send(String sql) throws ServerException {
    send(new Rewrite("").between(sql, ""));
  }

  private void send(Rewrite sql) throws ServerException {
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      statement.execute(sql.text());
    } catch (SQLException e) {
      throw new ServerException(e, sql);
    }
  }
}
