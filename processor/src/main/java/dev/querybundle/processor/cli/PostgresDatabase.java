package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.internal.postgres.PostgresUrl;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.diff.plan.Quoting;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A PostgreSQL database that the user named. */
final class PostgresDatabase implements NamedDatabase {
  private static final String NO_SUCH_DATABASE = "3D000";

  private final PostgresUrl url;

  private final Terminal terminal;
  private boolean warned;

  private PostgresDatabase(PostgresUrl url, Terminal terminal) {
    this.url = url;
    this.terminal = terminal;
  }

  static PostgresDatabase parse(String text, Terminal terminal) {
    PostgresUrl url;
    try {
      url = PostgresUrl.parse(text);
    } catch (SQLException e) {
      throw Failure.usage(String.valueOf(e.getMessage()));
    }
    for (String setting : List.of("user", "password")) {
      Optional<String> value = terminal.variable("PG" + setting.toUpperCase(Locale.ROOT));
      url = value.isPresent() ? url.withDefault(setting, value.get()) : url;
    }
    if (url.database().isEmpty() && !url.settings().containsKey("service")) {
      url = url.withDatabase(url.settings().getOrDefault("user", "postgres"));
    }
    return new PostgresDatabase(url, terminal);
  }

  @Override
  public Dialect dialect() {
    return Dialect.POSTGRESQL;
  }

  @Override
  public boolean create() throws SQLException {
    try {
      open(url).close();
      return false;
    } catch (SQLException e) {
      if (!NO_SUCH_DATABASE.equals(e.getSQLState())) {
        throw unreachable(e);
      }
    }
    try (Connection server = open(url.withDatabase("postgres"));
        Statement statement = server.createStatement()) {
      statement.execute("CREATE DATABASE " + Quoting.name(url.database()));
    }
    return true;
  }

  @Override
  public Connection connect() {
    try {
      Connection connection = open(url);
      if (!warned) {
        warned = true;
        url.unknownSettings().forEach(warning -> terminal.note("warning: " + warning));
      }
      return connection;
    } catch (SQLException e) {
      throw unreachable(e);
    }
  }

  /** The JDBC URL with every setting, the password included. */
  String jdbcUrl() {
    return url.jdbc();
  }

  private static Connection open(PostgresUrl url) throws SQLException {
    return url.withDefault("ApplicationName", "querybundle")
        .withDefault("logServerErrorDetail", "false")
        .connect();
  }

  private Failure unreachable(SQLException e) {
    String remedy = NO_SUCH_DATABASE.equals(e.getSQLState()) ? "; create it with: setup" : "";
    return new Failure(
        ExitCode.UNREACHABLE, "cannot connect to " + this + ": " + e.getMessage() + remedy);
  }

  @Override
  public String toString() {
    String service = url.settings().get("service");
    return service != null
        ? "the service " + service
        : url.database() + " at " + (url.hosts().isEmpty() ? "localhost" : url.hosts());
  }
}
