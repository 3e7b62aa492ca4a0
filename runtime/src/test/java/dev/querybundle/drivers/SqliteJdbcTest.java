package dev.querybundle.drivers;

import static dev.querybundle.Dialect.SQLITE;
import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NAME;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.select;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.sqlite.SqliteEngine;
import dev.querybundle.spi.Type;
import java.io.File;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlite.ProgressHandler;
import org.sqlite.SQLiteCommitListener;
import org.sqlite.SQLiteConnection;

/** What sqlite-jdbc does that the runtime must allow for. */
@Timeout(120)
final class SqliteJdbcTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private Connection with(String settings) throws Exception {
    return database.create(SQLITE, JAR).useUrl(database.url() + "&" + settings).connection();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"count_changes=true", "full_column_names=true", "short_column_names=false"})
  void aPragmaThatChangesCountsOrLabelsIsRefused(String setting) throws Exception {
    Db db = Db.of(with(setting));
    assertThat(assertFails(ErrorCode.INVALID_OPTIONS, () -> ADD.execute(db, jar(1))))
        .hasMessageContaining(setting.substring(0, setting.indexOf('=')));
    assertThat(database.committed("SELECT id FROM jar")).isEmpty();
  }

  @Test
  void theLibraryBindsAsManyValuesAsTheRuntimeAllows() throws Exception {
    var option = select(Type.STRING, "SELECT compile_options AS v FROM pragma_compile_options");
    assertThat(option.list(Db.of(with("")), NONE))
        .contains(
            "MAX_VARIABLE_NUMBER=" + SqliteEngine.INSTANCE.maxSlots(), "ENABLE_MATH_FUNCTIONS");
  }

  @Test
  void aLimitOfTheConnectionHasTheCodeOfALimit() throws Exception {
    Db db =
        Db.of(
            with(
                "limit_variable_number=1&limit_length=100000&limit_expr_depth=20&limit_compound_select=2"));
    assertFails(ErrorCode.LIMIT_EXCEEDED, () -> ADD.execute(db, jar(1)));
    var like = select(Type.ANY, "SELECT 'a' LIKE ? AS v", NAME);
    assertFails(ErrorCode.LIMIT_EXCEEDED, () -> like.one(db, args("x".repeat(50_001))));
    assertFails(ErrorCode.LIMIT_EXCEEDED, () -> like.one(db, args("x".repeat(100_001))));
    for (String more : List.of(" + 1", " UNION SELECT 1")) {
      var large = select(Type.ANY, "SELECT 1" + more.repeat(30));
      assertFails(ErrorCode.LIMIT_EXCEEDED, () -> large.list(db, NONE));
    }
  }

  @Test
  void theOwnerCanStillMarkItsTransactionsReadOnly() throws Exception {
    Connection connection = with("jdbc.explicit_readonly=true");
    Db db = Db.of(connection);
    db.useTransaction(tx -> ADD.execute(tx, jar(1)));
    assertThat(select(Type.STRING, "SELECT name AS v FROM jar").one(db, NONE)).isEqualTo("jar 1");
    connection.setReadOnly(true);
    assertFails(ErrorCode.READ_ONLY, () -> ADD.execute(db, jar(2)));
    connection.setReadOnly(false);
    ADD.execute(db, jar(3));
    connection.setAutoCommit(false);
    ADD.execute(db, jar(4));
    connection.rollback();
    connection.setAutoCommit(true);
    assertThat(database.committed("SELECT id FROM jar ORDER BY id")).containsExactly("1", "3");
  }

  /** The open stream keeps the interrupt in force from one statement to the next. */
  @Test
  void anInterruptAtAnyStepOfAWriteTellsTheTruthAndLeavesNoTransaction() throws Exception {
    Connection connection = with("journal_mode=wal");
    Db db = Db.of(connection);
    ADD.batch(db, List.of(jar(-2), jar(-1)));
    for (int step = 0; step < 50; step++) {
      long id = step;
      boolean acknowledged = true;
      try (Stream<Object> open = IDS.stream(db, NONE)) {
        assertThat(open.iterator().next()).isEqualTo(-2L);
        interruptAfter(step, connection);
        try {
          ADD.execute(db.withTimeout(Duration.ofHours(1)), jar(id));
        } catch (QueryException e) {
          acknowledged = false;
        }
        ProgressHandler.clearHandler(connection);
      }
      ADD.execute(db, jar(100 + id));
      assertThat(
              database.committed("SELECT id FROM jar WHERE id IN (" + id + ", 100 + " + id + ")"))
          .as("after step %d", step)
          .hasSize(acknowledged ? 2 : 1);
    }
  }

  private static void interruptAfter(int steps, Connection connection) throws SQLException {
    ProgressHandler.setHandler(
        connection,
        1,
        new ProgressHandler() {
          private int left = steps;

          @Override
          protected int progress() throws SQLException {
            if (left-- == 0) {
              try (java.sql.Statement any = connection.createStatement()) {
                any.cancel();
              }
            }
            return 0;
          }
        });
  }

  /** Deleting the journal is the commit, and fails if the journal is gone already. */
  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aFileThatFailsInACommitLeavesItsOutcomeUnknown() throws Exception {
    Connection connection = with("journal_mode=delete");
    File journal = new File(database.url().replaceAll("^jdbc:sqlite:|\\?.*", "") + "-journal");
    connection
        .unwrap(SQLiteConnection.class)
        .addCommitListener(
            new SQLiteCommitListener() {
              @Override
              public void onCommit() {
                journal.delete();
              }

              @Override
              public void onRollback() {}
            });
    Db db = Db.of(connection);
    assertFails(ErrorCode.COMMIT_UNKNOWN, () -> ADD.execute(db, jar(1)));
    assertFails(ErrorCode.COMMIT_UNKNOWN, () -> db.useTransaction(tx -> ADD.execute(tx, jar(2))));
    assertThat(database.committed("SELECT id FROM jar ORDER BY id")).containsExactly("1", "2");
  }
}
