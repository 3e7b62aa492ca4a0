package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.engine.Engine;
import dev.querybundle.processor.engine.postgres.PostgresServer;
import dev.querybundle.processor.engine.postgres.Scratch;
import dev.querybundle.processor.engine.sqlite.SqliteEngine;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.testing.PostgresPrograms;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.sqlite.JDBC;

/** A command's scratch databases of one dialect, which last until it closes them. */
final class Scratches implements AutoCloseable {
  private final @Nullable PostgresServer server;
  private final Terminal terminal;
  private final List<Connection> inMemory = new ArrayList<>();

  Scratches(Dialect dialect, Project project, Terminal terminal) {
    this.terminal = terminal;
    this.server = dialect == Dialect.SQLITE ? null : server(project);
  }

  private static PostgresServer server(Project project) {
    return project
        .scratchUrl()
        .map(PostgresServer::named)
        .or(PostgresServer::installed)
        .orElseThrow(
            () ->
                new Failure(
                    ExitCode.UNREACHABLE,
                    "this needs a scratch PostgreSQL; name a disposable server with --scratch-url, or "
                        + PostgresPrograms.HOW_TO_INSTALL));
  }

  /** The build's engine on these scripts, or a failure with the build's messages. */
  Engine engine(List<SourceFile> scripts) {
    Report report = new Report();
    Optional<Engine> engine =
        server == null
            ? SqliteEngine.open(scripts, List.of(), report)
            : server.open(scripts, report);
    terminal.require(report);
    return engine.orElseThrow();
  }

  /** A connection to a new database that holds these scripts. */
  Connection load(List<SourceFile> scripts) throws SQLException {
    if (server != null) {
      Report report = new Report();
      Optional<Scratch> scratch = server.scratch(scripts, report);
      terminal.require(report);
      return scratch.orElseThrow().connection();
    }
    // The engine refuses what is wrong or reaches out, but keeps its connection to itself.
    List<Relation> relations;
    try (Engine engine = engine(scripts)) {
      relations = engine.catalog().relations();
    }
    Connection connection = JDBC.createConnection("jdbc:sqlite::memory:", new Properties());
    inMemory.add(connection);
    for (SourceFile script : scripts) {
      for (ScriptStatement statement : ScriptStatement.split(script.text(), Dialect.SQLITE)) {
        if (isReplayed(statement.sql(), relations)) {
          replay(statement.sql(), connection);
        }
      }
      // This ends any transaction that the script left open.
      replay("SAVEPOINT ending", connection);
      replay("COMMIT", connection);
    }
    replay("PRAGMA writable_schema = RESET", connection);
    return connection;
  }

  private static boolean isReplayed(String sql, List<Relation> relations) {
    List<Token> start =
        Lexer.significant(sql.substring(0, Math.min(sql.length(), 300)), Dialect.SQLITE);
    if (start.get(0).is("PRAGMA")) {
      return start.stream()
          .anyMatch(
              word ->
                  word.isAny("legacy_alter_table", "writable_schema", "ignore_check_constraints"));
    }
    if (start.size() > 5 && start.get(0).is("CREATE") && start.get(1).is("TABLE")) {
      return !isSqlitesOwn(start.get(start.get(2).is("IF") ? 5 : 2), relations);
    }
    return !start.get(0).isAny("VACUUM", "EXPLAIN");
  }

  /** A dump lists SQLite's own tables, and those that a virtual table makes for itself. */
  private static boolean isSqlitesOwn(Token table, List<Relation> relations) {
    String name = table.unquoted().replaceAll("^'|'$", "");
    return name.startsWith("sqlite_")
        || (name.matches(
                ".*_(data|idx|content|docsize|config|segments|segdir|stat|node|parent|rowid)")
            && relations.stream().noneMatch(relation -> relation.name().equals(name))
            && relations.stream()
                .anyMatch(
                    owner ->
                        owner.sort() == Relation.Sort.VIRTUAL
                            && name.startsWith(owner.name() + "_")));
  }

  private static void replay(String sql, Connection connection) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      statement.execute();
    }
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
