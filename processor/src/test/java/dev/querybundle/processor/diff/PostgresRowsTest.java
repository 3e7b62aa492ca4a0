package dev.querybundle.processor.diff;

import static dev.querybundle.Dialect.POSTGRESQL;
import static dev.querybundle.processor.diff.Diffs.filling;
import static dev.querybundle.processor.diff.Diffs.migrated;
import static dev.querybundle.processor.diff.Diffs.renaming;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.TestDatabases;
import dev.querybundle.processor.diff.plan.DiffRefusal;
import dev.querybundle.processor.diff.plan.Intent;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a migration must do to rows, of which a scratch database has none. */
class PostgresRowsTest {
  @BeforeEach
  void needsPostgres() {
    TestDatabases.assumeInstalledFor(POSTGRESQL);
  }

  @Test
  void aPartitionIsNotDroppedWithTheParentThatItLeaves() {
    String schema =
        "CREATE TABLE %1$s (a int) PARTITION BY LIST (a); CREATE TABLE p PARTITION OF %1$s DEFAULT";
    assertThatThrownBy(
            () ->
                Sandbox.diff(
                    POSTGRESQL,
                    schema.formatted("t"),
                    schema.formatted("u"),
                    renaming(Map.of(), "t")))
        .isInstanceOf(DiffRefusal.class)
        .hasMessageContaining("the table p joins or leaves a parent");
  }

  @ParameterizedTest
  @ValueSource(strings = {"folded", "calling"})
  void whatAFunctionComputedIsComputedAgainWhenItsBodyChanges(String function) throws SQLException {
    String schema =
        """
        CREATE FUNCTION folded(text) RETURNS text IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN %1$s($1); END';
        CREATE FUNCTION calling(text) RETURNS text IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN public.folded($1); END';
        CREATE TABLE t (a text, b text GENERATED ALWAYS AS (%2$s(a)) STORED);
        CREATE INDEX ON t (%2$s(a))""";
    try (Sandbox live =
        migrated(
            POSTGRESQL,
            schema.formatted("lower", function),
            "INSERT INTO t VALUES ('Ab')",
            schema.formatted("upper", function),
            Intent.NONE)) {
      live.execute("BEGIN; SET LOCAL enable_seqscan = off");
      assertThat(live.rows("SELECT b FROM t WHERE " + function + "(a) = 'AB'"))
          .containsExactly("AB");
    }
  }

  @Test
  void roundingAnArrayThroughItsDomainNeedsConsent() {
    String schema = "CREATE DOMAIN d AS numeric(6, %d); CREATE TABLE t (a d[])";
    assertThatThrownBy(
            () -> Sandbox.diff(POSTGRESQL, schema.formatted(2), schema.formatted(0), Intent.NONE))
        .hasMessageContaining("--convert t.a");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a + 1", "(SELECT 2)"})
  void aNewColumnOfANotNullDomainNeedsAValue(String value) throws SQLException {
    String schema = "CREATE DOMAIN d AS int NOT NULL; CREATE TABLE t (a int%s)";
    String current = schema.formatted("");
    String wanted = schema.formatted(", b d");
    assertThatThrownBy(() -> Sandbox.diff(POSTGRESQL, current, wanted, Intent.NONE))
        .hasMessageContaining("--fill t.b=EXPRESSION");
    try (Sandbox live =
        migrated(POSTGRESQL, current, "INSERT INTO t VALUES (1)", wanted, filling("t.b", value))) {
      assertThat(live.rows("SELECT b FROM t")).containsExactly("2");
    }
  }

  @Test
  void aFillMayUseANewLabel() throws SQLException {
    try (Sandbox live =
        migrated(
            POSTGRESQL,
            "CREATE TYPE m AS ENUM ('a'); CREATE TABLE t (m m)",
            "INSERT INTO t VALUES (NULL)",
            "CREATE TYPE m AS ENUM ('a', 'unknown'); CREATE TABLE t (m m NOT NULL)",
            filling("t.m", "'unknown'"))) {
      assertThat(live.rows("SELECT m FROM t")).containsExactly("unknown");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "TABLE t (id serial) | SEQUENCE s; CREATE TABLE t (id int NOT NULL DEFAULT nextval('s')) | 3",
        "SEQUENCE s; CREATE TABLE t (id int DEFAULT nextval('s'))"
            + " | TABLE t (id int GENERATED ALWAYS AS IDENTITY) | 3",
        "TABLE t (id int GENERATED ALWAYS AS IDENTITY (INCREMENT -1))"
            + " | TABLE t (id int GENERATED ALWAYS AS IDENTITY (INCREMENT -1 CACHE 2)) | -3"
      })
  void noNumberIsGivenOutTwiceWhenASequenceIsReplaced(String current, String wanted, String next)
      throws SQLException {
    String rows = "INSERT INTO t VALUES (DEFAULT), (DEFAULT); DELETE FROM t WHERE abs(id) = 2";
    try (Sandbox live =
        migrated(
            POSTGRESQL, "CREATE " + current, rows, "CREATE " + wanted, renaming(Map.of(), "s"))) {
      assertThat(live.rows("INSERT INTO t VALUES (DEFAULT) RETURNING id")).containsExactly(next);
    }
  }

  @Test
  void aNewSerialColumnCountsOnFromItsFill() throws SQLException {
    try (Sandbox live =
        migrated(
            POSTGRESQL,
            "CREATE TABLE t (a int)",
            "INSERT INTO t VALUES (40)",
            "CREATE TABLE t (a int, id serial)",
            filling("t.id", "a"))) {
      assertThat(live.rows("INSERT INTO t VALUES (0) RETURNING id")).containsExactly("41");
    }
  }

  @Test
  void aFillThatFiresTriggersSaysSo() throws SQLException {
    String schema =
        """
        CREATE TABLE t (a int%s); CREATE TABLE u (whole t);
        CREATE TRIGGER g BEFORE UPDATE ON t FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger()""";
    assertThat(
            Sandbox.diff(
                    POSTGRESQL,
                    schema.formatted(""),
                    schema.formatted(", b int"),
                    filling("t.b", "1"))
                .warnings())
        .anyMatch(warning -> warning.contains("An UPDATE fills t.b"));
  }

  @Test
  void aGeneratedColumnKeepsItsValuesWhenItsFunctionGoes() throws SQLException {
    String current =
        """
        CREATE FUNCTION twice(int) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT $1 * 2';
        CREATE TABLE t (a int, b int GENERATED ALWAYS AS (twice(a)) STORED)""";
    try (Sandbox live =
        migrated(
            POSTGRESQL,
            current,
            "INSERT INTO t VALUES (1)",
            "CREATE TABLE t (a int, b int)",
            Intent.NONE)) {
      assertThat(live.rows("SELECT b FROM t")).containsExactly("2");
    }
  }
}
