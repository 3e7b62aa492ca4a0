package dev.querybundle.faults;

import dev.querybundle.TestDatabases;
import dev.querybundle.internal.server.PostgresPrograms;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A streaming replica of a throwaway server, on a free loopback port. */
final class Standby implements AutoCloseable {
  private final PostgresPrograms programs = TestDatabases.programs();
  private final Path folder = programs.newFolder();
  private final String data = "--pgdata=" + folder.resolve("data");
  private final int port;

  Standby(ThrowawayPostgres primary) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    programs.run(
        "pg_basebackup",
        data,
        "--dbname=host=127.0.0.1 user=postgres port="
            + primary.port()
            + " password="
            + primary.password(),
        "--write-recovery-conf",
        "--checkpoint=fast",
        "--no-manifest",
        "--no-sync");
    programs.run(
        "pg_ctl",
        data,
        "--log=" + folder.resolve("log"),
        "--options=-p " + port,
        "--wait",
        "start");
  }

  int port() {
    return port;
  }

  void promote() throws IOException {
    programs.run("pg_ctl", data, "--wait", "promote");
  }

  @Override
  public void close() throws IOException {
    programs.run("pg_ctl", data, "--mode=immediate", "stop");
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
