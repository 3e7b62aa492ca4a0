package dev.querybundle.faults;

import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.scalars;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Type;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(120)
final class OwnLocksTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  @Test
  void aWriteOnTheOuterDbDoesNotWaitForItsOwnThreadForEver() throws Exception {
    Db db = database.create(Dialect.POSTGRESQL, JAR).db(Via.OPEN);
    db.useTransaction(
        tx -> {
          ADD.execute(tx, jar(1));
          ADD.execute(db, jar(2));
          assertFails(ErrorCode.BUSY, () -> ADD.execute(db, jar(1)));
        });
    assertThat(database.committed("SELECT id FROM jar ORDER BY id")).containsExactly("1", "2");
  }

  @ParameterizedTest
  @EnumSource(names = {"POOL", "POOL_WITHOUT_AUTOCOMMIT", "OPEN"})
  void onlyWorkBesideTheThreadsOwnTransactionHasItsLockWaitsBounded(Via via) throws Exception {
    Db db = database.create(Dialect.POSTGRESQL).db(via);
    var limit =
        scalars(Type.STRING, query(Effect.READ, "SELECT current_setting('lock_timeout') AS v"));
    db.useTransaction(
        tx -> {
          assertThat(limit.one(tx, NONE)).isEqualTo("0");
          assertThat(limit.list(db, NONE)).containsExactly("5s");
          assertThat(limit.stream(db, NONE)).containsExactly("5s");
          assertThat(limit.batch(db, List.of(NONE))).containsExactly("5s");
          db.useTransaction(other -> assertThat(limit.one(other, NONE)).isEqualTo("5s"));
        });
    assertThat(limit.one(db, NONE)).isEqualTo("0");
  }
}
