package dev.querybundle.processor.diff;

import static dev.querybundle.processor.diff.Diffs.converting;
import static dev.querybundle.processor.diff.Diffs.migrated;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import dev.querybundle.processor.diff.plan.Intent;
import java.sql.SQLException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypeChangeTest {
  private static String table(String type) {
    return "CREATE TABLE t (a " + type + ")";
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      SQLITE | DATETIME | DATE | '2020-01-02 03:04:05' | date(a) | 2020-01-02
      SQLITE | DATETIME | TIMESTAMPTZ | '2020-01-02 03:04:05' | datetime(a, '-1 hour') | 2020-01-02 02:04:05
      SQLITE | INTEGER | BOOLEAN | 7 | a <> 0 | 1
      SQLITE | INTEGER | DATETIME | 0 | datetime(a, 'unixepoch') | 1970-01-01 00:00:00
      SQLITE | REAL | INTEGER | 1.5 | round(a) | 2
      SQLITE | DECIMAL(9,3) | DECIMAL(9,1) | 1.251 | round(a, 1) | 1.3
      SQLITE | NUMERIC | NUMERIC(9) | 1.2 | round(a) | 1
      SQLITE | MONEY | INTEGER | 1.25 | a * 100 | 125
      SQLITE | TEXT | BLOB | 'x' | CAST(a AS BLOB) | x
      POSTGRESQL | bytea | text | 'hi' | convert_from(a, 'UTF8') | hi
      POSTGRESQL | real | double precision | 0.1 | a::numeric | 0.1
      POSTGRESQL | real[] | float8[] | '{0.1}' | a::numeric[] | {0.1}
      POSTGRESQL | inet | text | '10.0.0.1' | host(a) | 10.0.0.1
      POSTGRESQL | char(2) | char(3) | 'ab' | concat(a, 'c') | abc
      POSTGRESQL | timestamptz | text | 'epoch' | extract(epoch FROM a)::int | 0
      """)
  void aChangeInHowValuesReadNeedsConsent(
      Dialect dialect, String from, String to, String value, String conversion, String expected)
      throws SQLException {
    TestDatabases.assumeInstalledFor(dialect);
    assertThatThrownBy(() -> Sandbox.diff(dialect, table(from), table(to), Intent.NONE))
        .hasMessageContaining("--convert t.a");
    String row = "INSERT INTO t VALUES (" + value + ")";
    try (Sandbox live =
        migrated(dialect, table(from), row, table(to), converting("t.a", conversion))) {
      assertThat(live.rows("SELECT a FROM t")).containsExactly(expected);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      SQLITE | INT | BIGINT | 7
      SQLITE | INT | DECIMAL(9,2) | 7
      SQLITE | INT | TEXT | 7
      SQLITE | BOOL | BOOLEAN | 1
      SQLITE | VARCHAR(9) | TEXT | 007
      SQLITE | DATETIME | TIMESTAMP | 2020-01-02 03:04:05
      SQLITE | DATE | DATETIME | 2020-01-02
      SQLITE | DECIMAL(9,2) | NUMERIC(12,4) | 1.25
      SQLITE | DECIMAL(9,2) | NUMERIC | 1.25
      POSTGRESQL | int | double precision | 7
      POSTGRESQL | numeric(4,2) | text | 1.50
      POSTGRESQL | varchar(3) | text | 007
      POSTGRESQL | mood | text | ok
      """)
  void aChangeThatKeepsEveryValueNeedsNothing(Dialect dialect, String from, String to, String value)
      throws SQLException {
    TestDatabases.assumeInstalledFor(dialect);
    String types = dialect == Dialect.SQLITE ? "" : "CREATE TYPE mood AS ENUM ('ok');";
    String row = "INSERT INTO t VALUES ('" + value + "')";
    try (Sandbox live =
        migrated(dialect, types + table(from), row, types + table(to), Intent.NONE)) {
      assertThat(live.rows("SELECT a FROM t")).containsExactly(value);
    }
  }
}
