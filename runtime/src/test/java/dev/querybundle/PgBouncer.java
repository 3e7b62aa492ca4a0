package dev.querybundle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.querybundle.testing.ThrowawayPostgres;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** A real PgBouncer on loopback, in front of a new database on the tests' server. */
public final class PgBouncer implements AutoCloseable {
  private static final String HOW_TO_INSTALL =
      "PgBouncer is not installed (apt-get install pgbouncer)";

  private final int port;
  private final Process process;

  /** Starts one that hands out its server connections in turn, or skips the test. */
  public PgBouncer(Path folder, String mode, int serverConnections) throws Exception {
    String program = program();
    ThrowawayPostgres server = TestDatabases.postgres();
    String database = server.newDatabase().replaceFirst(".*/(\\w+)\\?.*", "$1");
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path settings =
        Files.writeString(
            folder.resolve("pgbouncer.ini"),
            """
            [databases]
            app = host=127.0.0.1 port=%s dbname=%s user=postgres password=%s
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = %s
            unix_socket_dir =
            auth_type = any
            pool_mode = %s
            default_pool_size = %s
            server_round_robin = 1
            ignore_startup_parameters = extra_float_digits
            %s
            """
                .formatted(
                    server.port(),
                    database,
                    server.password(),
                    port,
                    mode,
                    serverConnections,
                    System.getProperty("user.name").equals("root") ? "user = nobody" : ""));
    Path log = folder.resolve("pgbouncer.log");
    process =
        new ProcessBuilder(program, settings.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    awaitStart(log);
  }

  private static String program() {
    String folders = System.getenv("PATH") + File.pathSeparator + "/usr/sbin";
    Optional<Path> program =
        Stream.of(folders.split(File.pathSeparator, -1))
            .map(folder -> Path.of(folder, "pgbouncer"))
            .filter(Files::isExecutable)
            .findFirst();
    if (program.isEmpty()) {
      System.err.println("Skipped: " + HOW_TO_INSTALL);
    }
    assumeTrue(program.isPresent(), HOW_TO_INSTALL);
    return program.get().toString();
  }

  private void awaitStart(Path log) throws IOException, InterruptedException {
    while (!Files.readString(log).contains("process up")) {
      assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
      Thread.sleep(10);
    }
  }

  public String url() {
    return "jdbc:postgresql://127.0.0.1:" + port + "/app?user=postgres";
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
