package dev.querybundle.internal.run;

import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.select;
import static dev.querybundle.TestQueries.value;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.TestDatabases;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Type;
import dev.querybundle.testing.ThrowawayPostgres;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
final class PgBouncerTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private static final Path PROGRAM = Path.of("/usr/sbin/pgbouncer");

  @Test
  void everyKindOfCallWorksInTransactionMode(@TempDir Path folder) throws Exception {
    assumeTrue(Files.isExecutable(PROGRAM), "Install pgbouncer to run this test");
    ThrowawayPostgres server = TestDatabases.postgres();
    String name = server.newDatabase().replaceFirst(".*/(\\w+)\\?.*", "$1");
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path settings =
        Files.writeString(
            folder.resolve("pgbouncer.ini"),
            String.join(
                "\n",
                "[databases]",
                "shop = host=127.0.0.1 port="
                    + server.port()
                    + " dbname="
                    + name
                    + " user=postgres password="
                    + server.password(),
                "[pgbouncer]",
                "listen_addr = 127.0.0.1",
                "listen_port = " + port,
                "unix_socket_dir =",
                "auth_type = any",
                "pool_mode = transaction",
                "default_pool_size = 2",
                "server_round_robin = 1",
                "ignore_startup_parameters = extra_float_digits",
                System.getProperty("user.name").equals("root") ? "user = nobody" : ""));
    Process bouncer =
        new ProcessBuilder(PROGRAM.toString(), settings.toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    try {
      while (bouncer.isAlive() && !Files.readString(folder.resolve("log")).contains("process up")) {
        Thread.sleep(10);
      }
      try (Db db =
          database
              .useUrl("jdbc:postgresql://127.0.0.1:" + port + "/shop?user=postgres")
              .db(Via.OPEN)) {
        write(query(Effect.COMMAND, JAR)).execute(db, NONE);
        LongStream.range(0, 3)
            .mapToObj(
                n ->
                    CompletableFuture.runAsync(
                        () -> exercise(db, n * 100_000), task -> new Thread(task).start()))
            .toList()
            .forEach(CompletableFuture::join);
        assertFails(
            ErrorCode.TIMEOUT,
            () ->
                select(Type.ANY, "SELECT pg_sleep(600) AS v")
                    .one(db.withTimeout(Duration.ofMillis(50)), NONE));
        assertThat(IDS.list(db, NONE)).hasSize(3 * 7 * 302);
      }
    } finally {
      bouncer.destroyForcibly().waitFor();
    }
  }

  private static void exercise(Db db, long base) {
    Parameter text = value("text", Type.STRING);
    for (long round = 0; round < 7; round++) {
      long first = base + round * 1000;
      ADD.execute(db, jar(first));
      db.useTransaction(tx -> ADD.executeOne(tx, jar(first + 1)));
      ADD.batch(db, LongStream.range(first + 2, first + 302).mapToObj(id -> jar(id)).toList());
      assertThat(IDS.stream(db, NONE).toList()).contains(first + 301);
      assertThat(
              select(Type.INTEGER, "SELECT id AS v FROM jar WHERE ? IS NULL OR id = ?", text, text)
                  .one(db, args("" + first)))
          .isEqualTo(first);
    }
  }
}
