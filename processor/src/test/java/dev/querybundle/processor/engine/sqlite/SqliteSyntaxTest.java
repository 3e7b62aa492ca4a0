package dev.querybundle.processor.engine.sqlite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.report.Message;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SqliteSyntaxTest {
  /** The mark stands before the token at fault. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "^SELEC 1",
        "SELECT a, b, ^FROM t",
        "SELECT a FROM t WHERE a = 1 AND b = ^= 2",
        "SELECT a FROM t ^WHERE",
        "SELECT 'é😀', 1^x",
        "UPDATE t SET a = 1 ^b = 2",
        "DELETE FROM t WHERE a = 1 ^a",
        "INSERT INTO t (a) VALUES (1) ^(2)",
        "ALTER TABLE t ADD COLUMN c TEXT NOT ^5",
        "CREATE INDEX i ON t (a) ^WHEN a",
        "CREATE TRIGGER g AFTER INSERT ON t BEGIN DELETE ^t; END",
        "CREATE TRIGGER g INSTEAD OF INSERT ON v BEGIN DELETE ^t; END",
        "SELECT a FROM t ^ORDER BY a UNION SELECT 1",
        "PRAGMA user_version ^5"
      })
  void aSyntaxErrorIsFoundAtItsTokenThoughNoTableExists(String marked) {
    try (SqliteSyntax syntax = new SqliteSyntax()) {
      List<Finding> findings = syntax.check(List.of("SELECT 1", marked.replace("^", "")));

      assertThat(findings).hasSize(1);
      assertThat(findings.get(0).message()).isEqualTo(Message.SYNTAX);
      assertThat(findings.get(0).statement()).isEqualTo(1);
      assertThat(findings.get(0).offset()).isEqualTo(marked.indexOf('^'));
    }
  }

  @Test
  void otherRefusalsAreLeftAloneAndNothingRuns(@TempDir Path folder) {
    try (SqliteSyntax syntax = new SqliteSyntax()) {
      List<String> statements =
          List.of(
              "SELECT mine(a) FROM t WHERE b IN ($1)",
              "ALTER TABLE t ADD COLUMN c TEXT",
              "ATTACH '" + folder.resolve("a.db") + "' AS other",
              "VACUUM INTO '" + folder.resolve("b.db") + "'",
              "PRAGMA query_only = ON",
              "ALTER TABLE t ADD COLUMN d TEXT");

      assertThat(syntax.check(statements)).isEmpty();
      assertThat(folder).isEmptyDirectory();
    }
  }
}
