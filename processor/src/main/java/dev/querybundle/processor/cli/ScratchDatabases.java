package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.server.PostgresPrograms;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.diff.postgres.PolicyRoles;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.engine.postgres.PostgresScratch;
import dev.querybundle.processor.engine.postgres.PostgresServer;
import dev.querybundle.processor.engine.sqlite.SqliteChecker;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.schema.SchemaPart;
import dev.querybundle.processor.schema.SchemaScript;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A command's scratch databases of one dialect, which last until it closes them. */
final class ScratchDatabases implements AutoCloseable {
  /** Null for SQLite, which runs in this process. */
  private final @Nullable PostgresServer server;

  private final Terminal terminal;
  private final List<Connection> inMemory = new ArrayList<>();

  ScratchDatabases(Dialect dialect, Project project, Terminal terminal) {
    this.terminal = terminal;
    this.server =
        switch (dialect) {
          case SQLITE -> null;
          case POSTGRESQL -> server(project);
        };
  }

  private static PostgresServer server(Project project) {
    return project
        .scratchUrl()
        .map(PostgresServer::named)
        .or(PostgresServer::installed)
        .orElseThrow(ScratchDatabases::noServer);
  }

  static Failure noServer() {
    return new Failure(
        ExitCode.UNREACHABLE,
        "this needs a scratch PostgreSQL; "
            + PostgresPrograms.howToGet("the class path")
            + "; or name a disposable server with --scratch-url");
  }

  /** The build's engine on these scripts, or a failure with the build's messages. */
  Checker engine(List<SchemaPart> scripts) {
    Report report = new Report();
    Optional<Checker> engine =
        server == null
            ? SqliteChecker.open(scripts, List.of(), report)
            : server.open(scripts, report);
    terminal.require(report);
    return engine.orElseThrow();
  }

  /** A connection to a new database that holds these scripts. */
  Connection load(List<SchemaPart> scripts) throws SQLException {
    Report report = new Report();
    if (server != null) {
      List<SchemaPart> noted =
          scripts.stream()
              .map(
                  part ->
                      part instanceof SchemaScript script
                          ? script.withText(PolicyRoles.noted(script.file().text()))
                          : part)
              .toList();
      Optional<PostgresScratch> scratch = server.scratch(noted, report);
      if (scratch.isEmpty() && !noted.equals(scripts)) {
        // The error should show the user's own text.
        engine(scripts).close();
      }
      terminal.require(report);
      return scratch.orElseThrow().connection();
    }
    Optional<Connection> connection = SqliteChecker.connect(scripts, report);
    connection.ifPresent(inMemory::add);
    terminal.require(report);
    if (new OneOffSql(connection.orElseThrow())
        .isTrue(
            "SELECT true FROM pragma_table_list WHERE schema NOT IN ('main', 'temp') AND name NOT GLOB 'sqlite_*'")) {
      throw new Failure(
          ExitCode.UNDECIDED,
          "the schema has tables in an attached database, which a dump or a diff would leave out; write this one by hand");
    }
    return connection.orElseThrow();
  }

  @Override
  public void close() throws SQLException {
    if (server != null) {
      server.close();
    }
    for (Connection connection : inMemory) {
      connection.close();
    }
  }
}
