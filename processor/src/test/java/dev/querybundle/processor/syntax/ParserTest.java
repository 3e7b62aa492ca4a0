package dev.querybundle.processor.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ParserTest {
  private static final String EVERYTHING =
      """
      WITH RECURSIVE w (a) AS (VALUES (1) UNION ALL SELECT a + 1 FROM w) CYCLE a SET c USING p
      INSERT INTO t AS x (a, b[1]) SELECT DISTINCT ON (a) trim(BOTH 'x' FROM b)::text[], t.*,
        CASE WHEN a NOT BETWEEN 1 AND $1 THEN ARRAY[[1]] END, CAST(a AS int), DATE '2024-01-01',
        sum(a ORDER BY b) FILTER (WHERE a IS NOT NULL) OVER (v ROWS 1 PRECEDING EXCLUDE TIES)
      FROM t LEFT JOIN (u NATURAL JOIN f(1) WITH ORDINALITY g (a int)) ON a IN (TABLE w)
      GROUP BY GROUPING SETS (ROLLUP (a), ()) WINDOW v AS () ORDER BY 1 LIMIT 1 FOR UPDATE
      ON CONFLICT (a) DO UPDATE SET (a, b) = (1, DEFAULT) RETURNING *
      MERGE INTO t USING u ON true WHEN NOT MATCHED BY SOURCE THEN DELETE EXPLAIN UPDATE
      """;

  @Test
  void anEntryThatIsNotUnderstoodLeavesItsNeighboursAlone() {
    Stmt.Select select =
        (Stmt.Select)
            Parser.parse("SELECT a, b FROBS c d AS e, f FROM t WHERE a = 1", Dialect.POSTGRESQL);

    assertThat(select.items())
        .<Class<?>>map(item -> item.expr().getClass())
        .containsExactly(Expr.Reference.class, Expr.Unknown.class, Expr.Reference.class);
    assertThat(select.items().get(1).alias()).isEqualTo("e");
    assertThat(select.where()).isInstanceOf(Expr.Binary.class);
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aWriteThatIsNotUnderstoodIsStillAWrite(Dialect dialect) {
    assertThat(Parser.parse("WITH w AS (SELECT 1) DELETE FROBS t", dialect))
        .isInstanceOfSatisfying(Stmt.Unknown.class, s -> assertThat(s.writes()).isTrue());
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void anyTextGivesAStatement(Dialect dialect) {
    List<String> words = Lexer.significant(EVERYTHING, dialect).stream().map(Token::text).toList();
    Random random = new Random(1);
    for (int i = 0; i < 3000; i++) {
      List<String> damaged = new ArrayList<>(words);
      for (int edits = random.nextInt(4); edits > 0; edits--) {
        damaged.set(
            random.nextInt(words.size()),
            random.nextBoolean() ? "" : words.get(random.nextInt(words.size())));
      }
      int end = 1 + random.nextInt(words.size());
      String sql =
          String.join(" ", damaged.subList(random.nextBoolean() ? 0 : random.nextInt(end), end));

      assertThat(Parser.parse(sql, dialect)).as(sql).isNotNull();
    }
  }
}
