package dev.querybundle.processor.engine.postgres;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.postgres.PostgresUrl;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.UUID;

/** A database that is dropped when this is closed, or else when the JVM exits. */
public final class PostgresScratch implements AutoCloseable {
  private static final int OLDEST_VERSION = 13;

  private final PostgresUrl server;
  private final String name;
  private final boolean throwaway;
  private final Connection connection;

  private final Thread dropAtExit = new Thread(this::drop, "querybundle-scratch-drop");
  private boolean closed;

  private PostgresScratch(PostgresUrl server, String name, boolean throwaway) throws SQLException {
    this.throwaway = throwaway;
    this.server = server;
    this.name = name;
    this.connection = connect(server.withDatabase(name));
    // The driver sets the JVM's zone, which would show in the defaults and checks that are read
    // back.
    new OneOffSql(connection).execute("SET TIME ZONE 'UTC'");
  }

  /** On a throwaway server the database is left to go with it, since a drop takes a checkpoint. */
  static PostgresScratch create(PostgresUrl server, boolean throwaway) throws SQLException {
    String name = "querybundle_" + UUID.randomUUID().toString().replace("-", "");
    try (Connection admin = connect(server);
        Statement statement = admin.createStatement()) {
      int version = admin.getMetaData().getDatabaseMajorVersion();
      if (version < OLDEST_VERSION) {
        throw new SQLException("version " + version + " is older than " + OLDEST_VERSION);
      }
      // Nothing of the server's own template or locale may colour the answers.
      statement.execute(
          "CREATE DATABASE "
              + name
              + " TEMPLATE template0 ENCODING 'UTF8' LC_COLLATE 'C' LC_CTYPE 'C'");
      try {
        PostgresScratch scratch = new PostgresScratch(server, name, throwaway);
        Runtime.getRuntime().addShutdownHook(scratch.dropAtExit);
        return scratch;
      } catch (SQLException e) {
        statement.execute("DROP DATABASE " + name);
        throw e;
      }
    }
  }

  static Connection connect(PostgresUrl url) throws SQLException {
    return url.withDatabase(url.database().isEmpty() ? "postgres" : url.database())
        // A plain Statement's text then reaches the server whole, as psql would send it.
        .with("preferQueryMode", "extendedForPrepared")
        .with("autosave", "never")
        .withDefault("ApplicationName", "QueryBundle")
        .connect();
  }

  /** The one connection, in autocommit mode. It is closed with this. */
  public Connection connection() {
    return connection;
  }

  /** A JDBC URL for more connections. It holds the password, so it must not be shown. */
  public String url() {
    return server.withDatabase(name).jdbc();
  }

  String name() {
    return name;
  }

  synchronized boolean isClosed() {
    return closed;
  }

  @Override
  public void close() {
    drop();
    try {
      Runtime.getRuntime().removeShutdownHook(dropAtExit);
    } catch (IllegalStateException exiting) {
      // The hook runs anyway, and finds nothing left to do.
    }
  }

  private synchronized void drop() {
    if (closed) {
      return;
    }
    closed = true;
    try {
      connection.close();
      if (throwaway) {
        return;
      }
      try (Connection admin = connect(server);
          Statement statement = admin.createStatement()) {
        statement.execute("DROP DATABASE IF EXISTS " + name + " WITH (FORCE)");
      }
    } catch (SQLException serverGone) {
      // The answers already given still hold, so this must not fail the build.
    }
  }
}
