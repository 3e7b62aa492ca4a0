package dev.querybundle.processor.resolve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A page and its total, from one definition. */
class PagingTest extends ShedQueries {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM tool ORDER BY id DESC;",
        "SELECT label, count(*) FROM tool GROUP BY 1 ORDER BY 2, 1",
        "SELECT DISTINCT label FROM tool ORDER BY label",
        "SELECT label FROM tool UNION SELECT label FROM shed ORDER BY 1 DESC",
        "SELECT s.id, t.id, note IS DISTINCT FROM 'x' AS d FROM shed s, tool t ORDER BY t.id, s.id",
        "WITH low AS (SELECT id FROM tool WHERE id < 12) SELECT id, row_number() OVER (ORDER BY id) FROM low ORDER BY id",
        "SELECT id FROM tool WHERE id < 0 ORDER BY id",
        "-- nest: {\"shed\": {\"key\": \"s.id\", \"optional\": [\"s.*\"]}}\nSELECT t.id, s.* FROM tool t LEFT JOIN shed s ON s.id = t.shed_id ORDER BY t.id"
      })
  void everyPageIsASliceOfTheListWithItsSize(String sql) throws Exception {
    for (Dialect dialect : Dialect.values()) {
      assertThat(
              run(
                  "-- page: true\n" + sql,
                  dialect,
                  """
          List<Q.Row> all = Q.list(db);
          List<String> wrong = new ArrayList<>();
          for (int offset = 0; offset < 8; offset++) {
            for (int limit : new int[] {0, 1, 2, 100}) {
              Page<Q.Row> page = Q.page(db, offset, limit);
              Pipeline pipeline = db.pipeline();
              var piped = pipeline.page(Q.call(), offset, limit);
              pipeline.run();
              if (!page.equals(piped.get()) || !page.equals(new Page<>(all.stream().skip(offset).limit(limit).toList(), all.size()))) {
                wrong.add(offset + " " + limit + " " + page);
              }
            }
          }
          return wrong;
          """))
          .isEqualTo("[]");
    }
  }

  @ParameterizedTest
  @EnumSource
  void fragmentsAndPhrasesHoldForTheRowsAndTheTotal(Dialect dialect) throws Exception {
    String sql =
        """
        -- page: true
        -- scalar: true
        -- args: {"sort": {"enum": {"newest": "id DESC", "by-label": "label, id"}, "default": "newest"}, "limit": {"range": [1, 2], "default": 1}}
        SELECT id FROM tool WHERE true ?[AND label = :label] ORDER BY #[sort]
        """;
    assertThat(
            run(
                sql,
                dialect,
                """
        var reply = new java.io.ByteArrayOutputStream();
        var web = dev.querybundle.json.WebApi.of(Queries.BUNDLE);
        web.call(db, "q", new java.io.ByteArrayInputStream("{\\"offset\\": 1, \\"sort\\": \\"by-label\\"}".getBytes()), reply);
        List<Object> seen = new ArrayList<>(List.of(Q.page(db, Q.Params.builder().label("saw").build(), 1, 2), reply, web.openApi().toJson().contains("\\"total\\"")));
        for (long[] bad : new long[][] {{-1, 1}, {0, -1}, {0, 3}}) {
          try { Q.page(db, Q.Params.builder().build(), bad[0], bad[1]); } catch (QueryException e) { seen.add(e.code()); }
        }
        return seen;
        """))
        .isEqualTo(
            "[Page[rows=[11], total=2], {\"rows\":[{\"id\":11}],\"total\":3}, true, 2020, 2020, 2020]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "SELECT id FROM tool | ORDER BY",
        "SELECT id FROM tool ORDER BY id LIMIT 5 | its own LIMIT",
        "SELECT id FROM tool WHERE id > :offset ORDER BY id | rename",
        "DELETE FROM tool RETURNING id | one SELECT",
        "SELECT 1; SELECT id FROM tool ORDER BY id | one SELECT",
        "-- key: \"s.id\"~-- nest: {\"tools\": {\"key\": \"t.id\", \"list\": \"t.*\"}}~SELECT s.id, t.* FROM shed s, tool t ORDER BY 1 | its parents"
      })
  void whatCannotBePagedIsRefused(String sql, String reason) {
    assertThat(project("-- page: true\n" + sql.replace('~', '\n')).build().errors())
        .singleElement()
        .asString()
        .contains("QB122", reason);
  }
}
