package dev.querybundle.processor.lex;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.read.SqlText;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlaceholdersTest {
  private static final Settings NO_SETTINGS = Settings.NONE;

  @TempDir Path folder;

  private static Template lex(String sql, Dialect dialect) {
    Report report = new Report();
    Template template =
        Template.of(
            SqlText.of(new SourceFile("q.sql", sql)),
            dialect,
            NO_SETTINGS,
            Set.of(),
            Set.of(),
            report);
    assertThat(report.problems()).isEmpty();
    return template;
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '´',
      textBlock =
          """
          SQLITE => SELECT '@a', "@b", `@c`, [@d], x'00' /* @e */ , @f -- @g => @f
          SQLITE => SELECT 'it''s \\', a=@b+@c, x IN:[l], #[t].~[cols] => @b @c :[l] #[t] ~[cols]
          SQLITE => SELECT /* /* */ @größe => @größe
          POSTGRESQL => SELECT /* /* */ @a */ $$@b$$, $t$ $$ @c$t$, E'\\'@d', U&"@e", @f => @f
          POSTGRESQL => SELECT a @> @b, a <@ c, a<@d, v @@to_tsquery(@e), v @@@f, @ -1 => @b @d @e @f
          POSTGRESQL => SELECT j ? @a, j ?| b, j #> @c::text[], x[1:2], x[@d:@e], a #b, t~[f] => @a @c @d @e ~[f]
          POSTGRESQL => SELECT a||#[b], a=-@c, price$1 => #[b] @c
          """)
  void onlyWhatStandsOutsideQuotesAndOperatorsIsAPlaceholder(
      Dialect dialect, String sql, String expected) {
    assertThat(
            lex(sql, dialect).slots().stream()
                .map(Part.Slot::spelling)
                .collect(Collectors.joining(" ")))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '´',
      textBlock =
          """
          SQLITE => ;SELECT ';';; DELETE FROM t; /* end */ => [SELECT, WRITE]
          SQLITE => CREATE TRIGGER g AFTER INSERT ON t BEGIN SELECT CASE 1 WHEN 1 THEN 2 END; END; VALUES (1) => [COMMAND, SELECT]
          SQLITE => WITH x AS (SELECT replace(1, 2, 3)) REPLACE INTO t SELECT 1; SELECT last_insert_rowid() => [WRITE, CALL]
          POSTGRESQL => CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT 1; END; SELECT f() => [COMMAND, CALL]
          POSTGRESQL => WITH d AS (DELETE FROM t RETURNING 1) TABLE d; SELECT count(*) FROM t; TABLE t FOR SHARE => [CALL, SELECT, CALL]
          """)
  void statementsSplitOnlyAtTheirOwnSemicolons(Dialect dialect, String sql, String effects) {
    assertThat(lex(sql, dialect).apparentEffects()).hasToString(effects);
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void whatFillsAHoleFusesOnlyAtAnUnderscore(Dialect dialect) throws Exception {
    Build build =
        new Project(folder)
            .bundle(
                """
                {"make": {"query": "CREATE TABLE log_2024 (n int); INSERT INTO log_2024 VALUES (1), (2)"},
                 "q": {"query": "SELECT#[c]AS n FROM log_#[year] WHERE true=n IN:[l]AND(n>@least)ORDER BY#[c]#[way]",
                   "returns": ["n"], "scalar": true,
                   "args": {"c": {"enum": ["n"]}, "year": {"enum": ["2024"]}, "l": {"itemtype": "integer"},
                            "least": {"type": "integer"}, "way": {"enum": ["DESC"]}}}}
                """)
            .on(dialect)
            .code(
                "Make.execute(db); return Q.list(db, new Q.Params(Q.C.N, Q.Year._2024, List.of(0L, 1L, 2L), 0, Q.Way.DESC));")
            .build();

    assertThat(build.run(dialect)).isEqualTo("[2, 1]");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aListOnPostgresBindsAsTightlyAsAWrittenOne(boolean withSchema) throws Exception {
    List<String> operands =
        List.of(
            "b = n",
            "b <> t.n",
            "b < n + 1",
            "b = (n)",
            "b >= abs(n)",
            "b = -n",
            "b = n::int8",
            "b IS DISTINCT FROM n",
            "NOT b = n",
            "b AND n",
            "b = n & 3",
            "b = (ARRAY[n])[1]",
            "b = CASE WHEN b THEN n ELSE 1 END",
            "b = /* AND */ n",
            "b = @zero + n");
    String table = "CREATE TABLE t (b boolean, n int)";
    String tests =
        operands.stream()
            .flatMap(operand -> Stream.of(operand + " IN ", operand + " NOT IN "))
            .map(test -> "(%s:[l]) IS NOT DISTINCT FROM (%s(1, 2))".formatted(test, test))
            .collect(Collectors.joining(" AND "));
    Project project =
        new Project(folder)
            .bundle(
                """
                {"make": {"checked": false, "query":
                  "%s; INSERT INTO t SELECT * FROM unnest('{t,f,NULL}'::bool[]) b, unnest('{0,1,2,3,NULL}'::int[]) n"},
                 "q": {"query": "SELECT count(*) AS alike FROM t WHERE %s", "returns": ["alike"], "scalar": true,
                  "args": {"l": {"itemtype": "integer"}, "zero": {"type": "integer"}}}}
                """
                    .formatted(table, tests))
            .code("Make.execute(db); return Q.one(db, List.of(1L, 2L), 0);");

    Build build = (withSchema ? project.schema(table) : project).on(Dialect.POSTGRESQL).build();

    assertThat(build.run(Dialect.POSTGRESQL)).isEqualTo("15");
  }
}
