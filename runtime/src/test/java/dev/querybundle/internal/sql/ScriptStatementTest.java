package dev.querybundle.internal.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class ScriptStatementTest {
  private static List<String> split(String script, Dialect dialect) {
    return ScriptStatement.split(script, dialect).stream().map(ScriptStatement::sql).toList();
  }

  @Test
  void aTriggersBodyIsPartOfItsStatement() {
    String trigger =
        "CREATE TEMP TRIGGER t AFTER INSERT ON a BEGIN SELECT CASE 1 WHEN 1 THEN 2 END; SELECT 1; END";
    assertThat(split("BEGIN;;" + trigger + "; -- a;b\nEND", Dialect.SQLITE))
        .containsExactly("BEGIN", trigger, "END");
  }

  @Test
  void copiedRowsAndLinesForPsqlAreNoStatements() {
    String script =
        "\\set ON_ERROR_STOP on\nCOPY a FROM stdin ; \n';\n\\.x\n\\.\nCOPY b FROM STDIN;\n\\.\nSELECT 1";
    assertThat(ScriptStatement.split(script, Dialect.POSTGRESQL))
        .extracting(each -> each.sql() + "=" + each.copiedRows(script).orElse("none"))
        .containsExactly("COPY a FROM stdin=';\n\\.x\n", "COPY b FROM STDIN=", "SELECT 1=none");
  }

  @Provide
  Arbitrary<String> scripts() {
    return Arbitraries.of(
            ";",
            "\n",
            " ",
            "'",
            "$$",
            "--",
            "/*",
            "(",
            "\\.",
            "\\echo",
            "COPY a FROM stdin",
            "CREATE TRIGGER ",
            "BEGIN ATOMIC ",
            "END",
            "é")
        .list()
        .ofMaxSize(20)
        .map(pieces -> String.join("", pieces));
  }

  @Property(seed = "5")
  void statementsAreSlicesOfAnyScriptInOrder(
      @ForAll("scripts") String script, @ForAll Dialect dialect) {
    int end = 0;
    for (ScriptStatement statement : ScriptStatement.split(script, dialect)) {
      assertThat(statement.start()).isGreaterThanOrEqualTo(end);
      assertThat(script.substring(statement.start())).startsWith(statement.sql());
      end = statement.start() + statement.sql().length();
      assertThat(script.substring(end)).contains(statement.copiedRows(script).orElse(""));
    }
  }

  @Test
  void aStatementOnTheLineOfACopyIsKept() {
    String script = "COPY a FROM stdin; SELECT 1; -- x\n\n;'\n\\. \nSELECT 2";
    assertThat(ScriptStatement.split(script, Dialect.POSTGRESQL))
        .extracting(each -> each.sql() + "=" + each.copiedRows(script).orElse("none"))
        .containsExactly("COPY a FROM stdin=\n;'\n", "SELECT 1=none", "SELECT 2=none");
  }

  @Test
  void sqliteTakesAByteOrderMarkBetweenJoinedFilesForASpace() {
    assertThat(split("SELECT 1;\n\uFEFFCOMMIT", Dialect.SQLITE))
        .containsExactly("SELECT 1", "COMMIT");
  }

  @Test
  void onlyAsciiLettersSpellAKeyword() {
    assertThat(Lexer.significant("in IN ın İn", Dialect.SQLITE))
        .extracting(token -> token.is("In"))
        .containsExactly(true, true, false, false);
  }
}
