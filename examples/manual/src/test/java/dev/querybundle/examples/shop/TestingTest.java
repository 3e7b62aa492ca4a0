package dev.querybundle.examples.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.json.ProblemDetails;
import org.junit.jupiter.api.Test;

class TestingTest {
  @Test
  void aDatabaseInMemoryNeedsNoSetUp() {
    try (Db db = Db.open("jdbc:sqlite::memory:")) {
      Schema.migrate(db);
      AddUser.execute(db, 1, "ann", null);

      assertThat(GetUser.one(db, 1).name()).isEqualTo("ann");
    }
  }

  @Test
  void aFailureCanBeMadeUp() {
    QueryException deadlock = new QueryException(ErrorCode.DEADLOCK, "made up for a test");

    assertThat(deadlock.errorCode().category()).isEqualTo(ErrorCode.Category.CONFLICT);
    assertThat(ProblemDetails.of(deadlock).status()).isEqualTo(503);
  }
}
