package dev.querybundle.processor.diff;

import static dev.querybundle.Dialect.SQLITE;
import static dev.querybundle.processor.diff.Diffs.converting;
import static dev.querybundle.processor.diff.Diffs.filling;
import static dev.querybundle.processor.diff.Diffs.migrated;
import static dev.querybundle.processor.diff.Diffs.renaming;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import dev.querybundle.processor.diff.plan.DiffRefusal;
import dev.querybundle.processor.diff.plan.Intent;
import java.sql.SQLException;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SchemaDiffTest {
  @ParameterizedTest
  @EnumSource(Dialect.class)
  void layoutCaseAndQuotingAreNoChange(Dialect dialect) throws SQLException {
    String current = "CREATE TABLE t (a int NOT NULL, b text); CREATE INDEX i ON t (a)";
    String wanted =
        "create table \"t\" (\n a INT not null, -- note\n \"b\" TEXT); create index i on t(a)";
    assertThat(Sandbox.diff(dialect, current, wanted, Intent.NONE).isEmpty()).isTrue();
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void oneRefusalShowsTheFlagForEveryLossAndNoRenameIsGuessed(Dialect dialect) {
    TestDatabases.assumeInstalledFor(dialect);
    String current = "CREATE TABLE gone (a int); CREATE TABLE t (name text, n text)";
    String wanted = "CREATE TABLE t (title text, n int, must int NOT NULL)";
    assertThatThrownBy(() -> Sandbox.diff(dialect, current, wanted, Intent.NONE))
        .isInstanceOf(DiffRefusal.class)
        .hasMessageContainingAll(
            "--drop gone",
            "--drop t.name",
            "--rename t.name=NEW_NAME",
            "--convert t.n",
            "--fill t.must=EXPRESSION",
            "--empty t");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aFlagThatAppliesToNothingIsReported(Dialect dialect) throws SQLException {
    String schema = "CREATE TABLE t (a int)";
    assertThat(Sandbox.diff(dialect, schema, schema, renaming(Map.of(), "t.b")).unusedFlags())
        .containsExactly("--drop t.b");
    assertThatThrownBy(() -> Sandbox.diff(dialect, schema, schema, renaming(Map.of("t.a", "b"))))
        .hasMessageContaining("the wanted schema has no column t.b");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void renamingOntoAColumnNeedsConsentToDropIt(Dialect dialect) throws SQLException {
    TestDatabases.assumeInstalledFor(dialect);
    String current = "CREATE TABLE t (a int, b int)";
    String wanted = "CREATE TABLE t (b int)";
    assertThatThrownBy(() -> Sandbox.diff(dialect, current, wanted, renaming(Map.of("t.a", "b"))))
        .hasMessageContaining("--drop t.b");
    try (Sandbox live =
        migrated(
            dialect,
            current,
            "INSERT INTO t VALUES (1, 2)",
            wanted,
            renaming(Map.of("t.a", "b"), "t.b"))) {
      assertThat(live.rows("SELECT b FROM t")).containsExactly("1");
    }
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aFillMayReadAColumnThatIsDropped(Dialect dialect) throws SQLException {
    try (Sandbox live =
        migrated(
            dialect,
            "CREATE TABLE t (id int, a text)",
            "INSERT INTO t VALUES (1, 'x')",
            "CREATE TABLE t (id int, b text NOT NULL)",
            filling("t.b", "upper(a)", "t.a"))) {
      assertThat(live.rows("SELECT b FROM t")).containsExactly("X");
    }
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void makingAColumnGeneratedNeedsConsent(Dialect dialect) {
    TestDatabases.assumeInstalledFor(dialect);
    String wanted = "CREATE TABLE t (a int, b int GENERATED ALWAYS AS (a + 1) STORED)";
    assertThatThrownBy(
            () -> Sandbox.diff(dialect, "CREATE TABLE t (a int, b int)", wanted, Intent.NONE))
        .hasMessageContaining("--drop t.b");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aRenamedTableMayLeaveAViewUnderItsOldName(Dialect dialect) throws SQLException {
    String current = "CREATE TABLE t (a int); CREATE VIEW w AS SELECT a FROM t";
    String wanted =
        "CREATE TABLE u (a int); CREATE VIEW t AS SELECT a FROM u; CREATE VIEW w AS SELECT a FROM t";
    Intent intent = renaming(Map.of("t", "u"));
    try (Sandbox live = migrated(dialect, current, "INSERT INTO t VALUES (1)", wanted, intent)) {
      live.migrate(Sandbox.diff(dialect, current, wanted, intent).down());
      assertThat(live.outline()).isEqualTo(Sandbox.outlineOf(dialect, current));
      assertThat(live.rows("SELECT a FROM w")).containsExactly("1");
    }
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void consentToConvertAColumnThatDoesNotChangeIsReported(Dialect dialect) throws SQLException {
    String schema = "CREATE TABLE t (a int)";
    assertThat(Sandbox.diff(dialect, schema, schema, converting("t.a", "")).unusedFlags())
        .containsExactly("--convert t.a");
  }

  @Test
  void aFlagThatWouldDropTwoThingsNamesBoth() {
    String current = "CREATE TABLE \"t.a\" (x); CREATE TABLE t (a, b)";
    assertThatThrownBy(() -> Sandbox.diff(SQLITE, current, "CREATE TABLE t (b)", Intent.NONE))
        .hasMessageContainingAll("the table t.a would be", "the column t.a would be");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void expressionsReadTheValuesFromBeforeAConversion(Dialect dialect) throws SQLException {
    Intent intent =
        new Intent(
            Map.of(),
            Set.of(),
            Map.of("t.price", "floor(price) -- whole units", "t.tax", "price * 4"),
            Map.of("t.cents", "price * 100 % 100"),
            Set.of());
    try (Sandbox live =
        migrated(
            dialect,
            "CREATE TABLE t (price numeric(6, 2), tax int)",
            "INSERT INTO t VALUES (1.25, 0)",
            "CREATE TABLE t (price int, tax int, note text, cents int NOT NULL)",
            intent)) {
      assertThat(live.rows("SELECT * FROM t")).containsExactly("1|5|null|25");
    }
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void anAggregateCannotFillAColumn(Dialect dialect) {
    TestDatabases.assumeInstalledFor(dialect);
    assertThatThrownBy(
            () ->
                Sandbox.diff(
                    dialect,
                    "CREATE TABLE t (a int)",
                    "CREATE TABLE t (a int, b int)",
                    filling("t.b", "max(a)")))
        .isInstanceOf(DiffRefusal.class)
        .hasMessageContaining("aggregate");
  }
}
