package dev.querybundle.processor.engine.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.script.Script;
import dev.querybundle.internal.script.ScriptExecutor;
import dev.querybundle.internal.script.postgres.PostgresExecutor;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.engine.SchemaLoader;
import dev.querybundle.processor.report.LookAlike;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.schema.SchemaPart;
import dev.querybundle.processor.schema.SchemaScript;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Loads a schema into a scratch database, and keeps its scripts from the rest of the server. */
final class PostgresLoader extends SchemaLoader {
  /** Takes on the search path that a new session would start with, if the scripts have set one. */
  private static final String USE_DEFAULT_PATH =
      """
      SELECT pg_catalog.set_config('search_path', substr(setting, 13), false) FROM (
        SELECT setting FROM pg_catalog.pg_db_role_setting, pg_catalog.unnest(setconfig) setting
        WHERE setdatabase = (SELECT oid FROM pg_catalog.pg_database WHERE datname = current_database())
          AND setting LIKE 'search_path=%' ORDER BY setrole DESC LIMIT 1) strongest
      """;

  /** The confined statements, by the place where each starts. */
  private final Map<Place, Rewrite> rewrites = new HashMap<>();

  private final String database;

  private final LockObserver observer;

  /** Takes the migrations whose locks are to be observed; a build has none. */
  PostgresLoader(PostgresScratch scratch, List<? extends SchemaPart> pending, Report report) {
    super(Dialect.POSTGRESQL, scratch.connection(), report);
    this.database = scratch.name();
    this.observer = new LockObserver(scratch.connection(), pending);
  }

  List<BlockingStatement> blocking() {
    return observer.found();
  }

  @Override
  protected ScriptExecutor observed(SchemaScript source, Script script, ScriptExecutor executor)
      throws SQLException {
    return observer.observe(source, script, executor);
  }

  /**
   * A database's own search path holds only in sessions that start later. So the scripts run
   * without it, as in the migrator, and the queries are checked under it.
   */
  @Override
  protected void finish() throws SQLException {
    connection.execute(USE_DEFAULT_PATH);
  }

  @Override
  protected void confine(Script script, int index, Place place, boolean strict) {
    Tokens tokens = Tokens.of(script.action(index).sql(), Dialect.POSTGRESQL);
    Reach reach = Reach.of(tokens);
    boolean ofRole =
        tokens.startWith("ALTER", "ROLE|USER", "CURRENT_USER|CURRENT_ROLE|SESSION_USER");
    int path =
        ofRole || tokens.startWith("ALTER", "DATABASE")
            ? tokens.find("SET|RESET", "search_path|ALL")
            : -1;
    if (reach == Reach.SERVER) {
      report.add(
          Message.STATEMENT_SKIPPED,
          place,
          Reach.describe(tokens),
          "it reaches past the scratch database, so move it out of the schema");
    } else if (reach == Reach.ELSEWHERE) {
      report.add(Message.SCHEMA_REACHES_OUT, place, "IMPORT FOREIGN SCHEMA");
    } else if (tokens.startWith("\\") && !tokens.at(1, "connect|c")) {
      report.add(
          Message.SCHEMA_REFUSED,
          place,
          "PostgreSQL",
          "\\" + tokens.name(1) + " is a command of psql, not SQL");
    }
    if (path >= 0) {
      String target = (ofRole ? "ROLE CURRENT_USER IN DATABASE " : "DATABASE ") + database;
      script.replace(
          index,
          "ALTER "
              + target
              + " "
              + tokens.from(path).text()
              + (strict ? "" : ";" + USE_DEFAULT_PATH));
    } else if (reach != Reach.DATABASE
        || (!strict && tokens.startWith("COPY") && tokens.find("TO") > 0)) {
      script.skip(index);
    } else {
      Rewrite sql = new Rewrite(tokens.sql());
      Confinement.apply(tokens, sql);
      rewrites.put(place, sql);
      script.replace(index, sql.text());
    }
  }

  @Override
  protected ScriptExecutor executor(Script script, boolean strict) throws SQLException {
    if (!strict) {
      // A tool that connects anew for each script runs it under the database's path.
      connection.execute(USE_DEFAULT_PATH);
    }
    return new PostgresExecutor(connection, script);
  }

  @Override
  protected Problem explain(SQLException failure, String sql, Place start) {
    ServerException cause =
        new ServerException(failure, rewrites.getOrDefault(start, new Rewrite(sql)));
    Place place = start.file().at(start.offset() + Math.max(0, cause.offset()));
    if (cause.isLostConnection()) {
      return problem(Message.NO_POSTGRES, place, cause.text(), "check that the server still runs");
    }
    String hint = cause.hint().isEmpty() ? "" : " (" + cause.hint() + ")";
    return problem(
        Message.SCHEMA_REFUSED,
        place,
        "PostgreSQL",
        cause.text() + hint + LookAlike.note(start, Dialect.POSTGRESQL));
  }
}
