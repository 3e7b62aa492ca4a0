package dev.querybundle.testing;

import dev.querybundle.internal.server.Folders;
import dev.querybundle.internal.server.PostgresPrograms;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.postgresql.Driver;

/**
 * A PostgreSQL server on a free loopback port, with its data in a temporary folder. Closing it, or
 * the JVM's exit, stops it and deletes the data. It does not sync to disk. Thread-safe.
 */
public final class ThrowawayPostgres implements AutoCloseable {
  /** What to tell a person who has no PostgreSQL, as when a test is skipped. */
  public static final String HOW_TO_INSTALL = PostgresPrograms.HOW_TO_INSTALL;

  private final PostgresPrograms programs;
  private final Path folder;
  private final int port;
  // Other users of the machine can reach a loopback port too.
  private final String password = UUID.randomUUID().toString();
  private final Thread stopAtExit = new Thread(this::destroy, "querybundle-postgres-stop");
  private final AtomicInteger databases = new AtomicInteger();

  private ThrowawayPostgres(PostgresPrograms programs) throws IOException {
    this.folder = programs.newFolder();
    this.programs = programs.forFolder(folder);
    try (ServerSocket socket =
        new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
      this.port = socket.getLocalPort();
    }
  }

  /** Returns whether {@link #start()} finds the server's programs, installed or in an artifact. */
  public static boolean isInstalled() {
    return PostgresPrograms.isAvailable();
  }

  /**
   * Starts a server from the first of: the folder of programs, or the artifact's jar, that {@code
   * QUERYBUNDLE_POSTGRES_BIN} names; this machine's {@code
   * io.zonky.test.postgres:embedded-postgres-binaries-*} artifact on the class path; and, if that
   * variable is not set, the programs on the {@code PATH} or where packages install them. Unpacking
   * the artifact needs {@code org.apache.commons:commons-compress} and {@code org.tukaani:xz}.
   *
   * @throws IOException if there are none, or the server does not start
   */
  public static ThrowawayPostgres start() throws IOException {
    return start(PostgresPrograms.preferred());
  }

  /**
   * Starts a server from the programs in this folder, such as those of one version.
   *
   * @throws IOException if it has none, or the server does not start
   */
  public static ThrowawayPostgres start(Path bin) throws IOException {
    return start(
        PostgresPrograms.in(bin)
            .orElseThrow(() -> new IOException("No initdb, pg_ctl and postgres in " + bin)));
  }

  private static ThrowawayPostgres start(PostgresPrograms programs) throws IOException {
    ThrowawayPostgres server = new ThrowawayPostgres(programs);
    Runtime.getRuntime().addShutdownHook(server.stopAtExit);
    try {
      server.initialize();
      server.resume();
    } catch (IOException e) {
      server.close();
      throw e;
    }
    return server;
  }

  private void initialize() throws IOException {
    Path passwordFile = Files.writeString(folder.resolve("password"), password);
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setOwner(passwordFile, Files.getOwner(folder));
    }
    programs.run(
        "initdb",
        "--pgdata=" + dataFolder(),
        "--username=postgres",
        "--pwfile=" + passwordFile,
        "--auth=password",
        "--encoding=UTF8",
        "--locale=C",
        "--no-sync");
    Files.writeString(
        dataFolder().resolve("postgresql.auto.conf"),
        String.join(
            "\n",
            "port = " + port,
            "listen_addresses = '127.0.0.1'",
            "unix_socket_directories = ''",
            "fsync = off",
            ""));
  }

  /** Returns the loopback port. */
  public int port() {
    return port;
  }

  /** Returns the password of the user {@code postgres}. */
  public String password() {
    return password;
  }

  /** Returns the server's data folder. */
  public Path dataFolder() {
    return folder.resolve("data");
  }

  /** Returns the JDBC URL of a database, with the user and password. */
  public String url(String database) {
    return "jdbc:postgresql://127.0.0.1:"
        + port
        + "/"
        + URLEncoder.encode(database, StandardCharsets.UTF_8)
        + "?user=postgres&password="
        + password;
  }

  /** Creates an empty database and returns its JDBC URL. */
  public String newDatabase() throws SQLException {
    String name = "db" + databases.incrementAndGet();
    // DriverManager would not find the driver from an annotation processor's class loader.
    try (Connection connection =
            Objects.requireNonNull(new Driver().connect(url("postgres"), new Properties()));
        java.sql.Statement statement = connection.createStatement()) {
      statement.execute("CREATE DATABASE " + name + " TEMPLATE template0");
    }
    return url(name);
  }

  /** Stops the server at once, as a crash would, and keeps its data. */
  public synchronized void crash() throws IOException {
    programs.run("pg_ctl", "--pgdata=" + dataFolder(), "--mode=immediate", "stop");
  }

  /** Starts the server again after {@link #crash()}, on the same port. */
  public synchronized void resume() throws IOException {
    Path log = folder.resolve("log");
    try {
      programs.run("pg_ctl", "--pgdata=" + dataFolder(), "--log=" + log, "--wait", "start");
    } catch (IOException e) {
      throw Files.exists(log) ? new IOException(Files.readString(log).strip(), e) : e;
    }
  }

  @Override
  public void close() {
    destroy();
    try {
      Runtime.getRuntime().removeShutdownHook(stopAtExit);
    } catch (IllegalStateException exiting) {
      // The hook runs anyway, and finds nothing left to do.
    }
  }

  private synchronized void destroy() {
    if (!Files.exists(folder)) {
      return;
    }
    try {
      if (Files.exists(dataFolder().resolve("postmaster.pid"))) {
        crash();
      }
      Folders.delete(folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
