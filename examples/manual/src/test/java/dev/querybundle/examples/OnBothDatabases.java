package dev.querybundle.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.QueryException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs each test of a subclass on an empty SQLite and an empty PostgreSQL database. */
@ParameterizedClass
@EnumSource(Dialect.class)
public abstract class OnBothDatabases {
  @Parameter protected Dialect dialect;
  protected Db db;

  @BeforeEach
  final void open() throws Exception {
    db = Databases.open(dialect);
  }

  @AfterEach
  final void close() {
    if (db != null) {
      db.close();
    }
  }

  protected static void assertFails(int code, Runnable call) {
    assertThatThrownBy(call::run)
        .isInstanceOfSatisfying(
            QueryException.class, e -> assertThat(e.code()).as(e.getMessage()).isEqualTo(code));
  }
}
