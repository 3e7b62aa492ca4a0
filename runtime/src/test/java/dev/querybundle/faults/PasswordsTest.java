package dev.querybundle.faults;

import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.select;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.TestDatabases;
import dev.querybundle.spi.Type;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlite.SQLiteDataSource;

@Timeout(120)
final class PasswordsTest {
  private static final String SECRET = "opensesame";

  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private final Logger root = Logger.getLogger("");
  private final Level levelFound = root.getLevel();
  private final ByteArrayOutputStream log = new ByteArrayOutputStream();
  private final StreamHandler handler = new StreamHandler(log, new SimpleFormatter());

  /** Starts the server first, whose own set-up gives the driver a URL with the password. */
  @BeforeEach
  void logEverything() throws IOException {
    TestDatabases.postgres();
    handler.setLevel(Level.ALL);
    root.addHandler(handler);
    root.setLevel(Level.ALL);
  }

  @AfterEach
  void noRecordHoldsAPassword() throws IOException {
    root.setLevel(levelFound);
    root.removeHandler(handler);
    handler.flush();
    assertThat(log.toString(StandardCharsets.UTF_8))
        .doesNotContain(SECRET, TestDatabases.postgres().password());
  }

  /** The fixture counts what is left open, but knows only the two drivers' URLs. */
  private Db open(String url) throws SQLException {
    return url.startsWith("jdbc:other:") ? Db.open(url) : database.useUrl(url).db(Via.OPEN);
  }

  private static void checkClean(QueryException failure) throws IOException {
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    assertThat(trace + " " + failure.metadata())
        .doesNotContain(SECRET, TestDatabases.postgres().password());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "jdbc:postgresql://HOST/postgres?user=postgres&password=WRONG",
        "postgres://postgres:WRONG@HOST/postgres",
        "postgres://postgres:RIGHT@HOST/missing",
        "jdbc:postgresql://HOST/postgres?user=postgres&password=RIGHT&sslmode=nonsense",
        "jdbc:postgresql://HOST/postgres?user=postgres&password=RIGHT&connectTimeout=soon",
        "jdbc:postgresql://HOST/postgres?user=postgres&password=WRONG%zz",
        "jdbc:postgresql://HOST/postgres&user=postgres&password=WRONG",
        "jdbc:postgresql://HOST/postgres;Password=WRONG?user=postgres&password=RIGHT",
        "jdbc:postgresql://HOST/postgres?user=postgres;password=WRONG",
        "jdbc:postgresql://HOST/postgres:WRONG@postgres?user=postgres&password=RIGHT",
        "jdbc:sqlite::memory:?password=WRONG&synchronous",
        "jdbc:other://HOST/postgres?password=WRONG"
      })
  void aUrlThatFailsDoesNotShowItsPassword(String form) throws Exception {
    ThrowawayPostgres server = TestDatabases.postgres();
    String url =
        form.replace("HOST", "127.0.0.1:" + server.port())
            .replace("WRONG", SECRET)
            .replace("RIGHT", server.password());
    checkClean(assertFails(ErrorCode.CONNECTION_FAILED, () -> open(url)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"jdbc:other:a?password=" + SECRET, "jdbc:other://me:" + SECRET + "@/a"})
  void aDataSourceThatQuotesItsUrlIsNotRepeated(String url) throws Exception {
    Db db =
        Db.of(
            new SQLiteDataSource() {
              @Override
              public Connection getConnection() throws SQLException {
                return DriverManager.getConnection(url);
              }
            });
    QueryException failure = assertFails(ErrorCode.CONNECTION_FAILED, () -> IDS.list(db, NONE));
    checkClean(failure);
    assertThat(failure.getCause()).hasMessageContaining("No suitable driver");
  }

  @Test
  void aConnectionThatWorksAndThenBreaksLogsNoPassword() throws Exception {
    var die = select(Type.ANY, "SELECT pg_terminate_backend(pg_backend_pid()) AS v");
    try (Db db = open(TestDatabases.postgres().url("postgres"))) {
      checkClean(
          assertFails(
              ErrorCode.CONNECTION_FAILED, () -> db.useTransaction(tx -> die.one(tx, NONE))));
    }
    handler.flush();
    assertThat(log.toString(StandardCharsets.UTF_8)).contains("jdbc:postgresql://127.0.0.1");
  }
}
