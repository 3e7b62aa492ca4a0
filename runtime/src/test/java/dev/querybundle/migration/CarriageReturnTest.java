package dev.querybundle.migration;

import static dev.querybundle.migration.Scripts.migrator;
import static dev.querybundle.migration.Scripts.v;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.internal.script.Checksum;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CarriageReturnTest extends OnDatabase {
  private static final String TABLE = "CREATE TABLE t (n int, s text);\n";

  private List<String> stored(Dialect dialect, String script) throws Exception {
    Live live = open(dialect);
    migrator(v(1, script)).migrate(live.db);
    return live.rows("SELECT s FROM t ORDER BY n");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void crlfOnEveryLineMeansTheSameAsLineFeeds(Dialect dialect) throws Exception {
    String script = TABLE + "INSERT INTO t VALUES (1, 'a\nb'), (2, 'a\r\nb'), (3, 'a\rb');\n";
    assertThat(stored(dialect, script))
        .containsExactly("a\nb", "a\r\nb", "a\rb")
        .isEqualTo(stored(dialect, script.replace("\n", "\r\n")));
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void outsideQuotesItEndsALine(Dialect dialect) throws Exception {
    String script =
        "-- it's old\rCREATE TABLE t (n int, \"a\rb\" text);\r"
            + "ALTER TABLE t RENAME \"a\rb\" TO s; -- \"\rINSERT INTO t VALUES (1, 'a\rb');\r";
    assertThat(stored(dialect, script)).containsExactly("a\rb");
  }

  @Test
  void itIsDataInDollarQuotesAndCopiedRows() throws Exception {
    String script =
        TABLE
            + "INSERT INTO t VALUES (1, $$a\r\nb$$);\r\n"
            + "COPY t FROM stdin;\r\n2\tit's\rb\r\n3\t\\\\\rc\n\\.\r\n"
            + "COPY t FROM stdin (FORMAT csv);\n4,\"a\r\n\"\"b\"\r\n5,c\n\\.\n";
    assertThat(stored(Dialect.POSTGRESQL, script))
        .containsExactly("a\r\nb", "it's\rb", "\\\rc", "a\r\n\"b", "c");
    assertThat(
            stored(
                Dialect.POSTGRESQL,
                (TABLE + "COPY t FROM stdin;\n1\ta\n2\tb\n\\.\n").replace('\n', '\r')))
        .containsExactly("a", "b");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void theChecksumOfAnUnfinishedScriptCountsEachAsALineEnd(Dialect dialect) throws Exception {
    Live live = open(dialect);
    String first = "CREATE TABLE t AS SELECT 'a\r\r\nb' AS s";
    live.fails(
        ErrorCode.MIGRATION_FAILED,
        () -> migrator(v(1, first + ";\r\nVACUUM;\r\nSELECT nope;\r\n")).migrate(live.db));
    assertThat(live.rows("SELECT done_checksum FROM querybundle_history"))
        .containsExactly(Checksum.of(Checksum.of(first) + "VACUUM"));
  }
}
