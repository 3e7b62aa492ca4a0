package dev.querybundle.processor.resolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.Dialect;
import dev.querybundle.QueryException;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The names, parameters and methods of edition 2, and the interface. */
class SecondEditionTest {
  private static final String SCHEMA =
      """
      CREATE TABLE shed (id BIGINT PRIMARY KEY, label TEXT NOT NULL);
      CREATE TABLE tool (id BIGINT PRIMARY KEY, shed_id BIGINT, label TEXT NOT NULL, note TEXT);
      INSERT INTO shed VALUES (1, 'north'), (2, 'south');
      INSERT INTO tool VALUES (10, 1, 'axe', NULL), (11, 1, 'saw', 'sharp');
      """;

  @TempDir Path root;

  private Project project(String sql) {
    return new Project(root).schema(SCHEMA).file("q.sql", sql).paths("q.sql");
  }

  private String run(String sql, Dialect dialect, String code) throws Exception {
    return project(sql).on(dialect).code("Schema.migrate(db); " + code).build().run(dialect);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "SELECT s.label, t.label, t.note FROM shed s JOIN tool t ON t.id = 11 WHERE s.id = 1 | shedLabel=north, toolLabel=saw, note=sharp",
        "SELECT a.label, b.label FROM tool a JOIN tool b ON b.id > a.id | aLabel=axe, bLabel=saw",
        "SELECT s.id, t.id, 7 AS tool_id FROM shed s, tool t WHERE s.id = 2 AND t.id = 10 | shedId=2, toolId2=10, toolId=7",
        "SELECT count(*), count(note), max(id), 1 + 1, 2 + 2 FROM tool | count=2, count2=1, max=11, column=2, column2=4"
      })
  void eachColumnGetsANameAndKeepsItsValue(String sql, String row) throws Exception {
    for (Dialect dialect : Dialect.values()) {
      assertThat(run("-- name: q\n" + sql, dialect, "return Q.one(db);"))
          .isEqualTo("Row[" + row + "]");
    }
  }

  @Test
  void aColumnThatOnlyItsPositionCouldFindIsRefusedWherePositionsVary() {
    Build build =
        project(
                """
        -- name: q
        -- args: {"c": {"enum": ["id", "note"]}}
        -- returns: ["count"]
        SELECT 1 AS one ?[, :n + 1 AS n], count(#[c]) FROM tool
        """)
            .build();
    assertThat(build.errors()).singleElement().asString().contains("QB110", "name it with AS");
  }

  @ParameterizedTest
  @EnumSource
  void aChildsKeyIsItsOwnThoughItsLabelIsTheParentsToo(Dialect dialect) throws Exception {
    String sql =
        """
        -- name: q
        -- key: "id"
        -- nest: {"tools": {"key": "t.id", "list": ["t.*"]}}
        SELECT s.id, t.* FROM shed s LEFT JOIN tool t ON t.shed_id = s.id AND t.id = 10 ORDER BY s.id
        """;
    assertThat(project(sql).on(dialect).build().components("Q.Tools"))
        .isEqualTo("long id, long shedId, String label, String? note");
    assertThat(run(sql, dialect, "return Q.list(db);"))
        .isEqualTo(
            "[Row[id=1, tools=[Tools[id=10, shedId=1, label=axe, note=null]]], Row[id=2, tools=[]]]");
  }

  @ParameterizedTest
  @EnumSource
  void aFragmentMakesOptionalAndAListMayBeEmpty(Dialect dialect) throws Exception {
    String sql =
        """
        -- name: q
        -- scalar: true
        SELECT id FROM tool WHERE id NOT IN :[ids] ?[AND label = :label] ORDER BY id;
        -- name: patch
        UPDATE tool SET ?[note = :note], ?[label = :label] WHERE id = :id;
        -- name: bounded
        -- args: {"ids": {"range": [1, 9]}, "most": {"optional": false}}
        SELECT id FROM tool WHERE id IN :[ids] ?[AND id BETWEEN :least AND :most];
        """;
    assertThat(run(sql, dialect, "return Q.list(db, Q.Params.builder().ids(List.of()).build());"))
        .isEqualTo("[10, 11]");
    Build build =
        project(sql).on(dialect).code("return new Bounded.Params(List.of(), null, 1);").build();
    assertThat(build.components("Patch_.Params"))
        .isEqualTo("Patch<String> note, String? label, long id");
    assertThatThrownBy(() -> build.run(dialect))
        .isInstanceOf(QueryException.class)
        .hasMessageContaining("ids");
  }

  @Test
  void aTypeIsNeverGuessed() {
    String sql = "-- name: q\nSELECT id FROM tool WHERE typeof(:x) = 'text'";
    assertThat(project(sql).build().errors()).singleElement().asString().contains("QB212", "\"x\"");
    project("-- $edition: 1\n" + sql).build().succeeded();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "q | label = :a AND note = :b | false",
        "q(b, a) | label = :a AND note = :b | true",
        "q :many | label = $1 AND note = $2 | true",
        "q :many | label = ? AND note = ? | false",
        "q | label = sqlc.narg(a) AND note = sqlc.narg(b) | false",
        "q | label = :a AND id = :b | true"
      })
  void valuesArePassedDirectlyOnlyWhereNoneCanBeSwappedUnseen(
      String name, String test, boolean direct) throws Exception {
    Build build = project("-- name: " + name + "\nSELECT id FROM tool WHERE " + test).build();
    assertThat(
            Arrays.stream(build.type("Q").getMethods())
                .anyMatch(
                    method -> method.getName().equals("list") && method.getParameterCount() == 3))
        .isEqualTo(direct);
    assertThat(build.type("Q.Params").getMethod("builder")).isNotNull();
  }

  @ParameterizedTest
  @EnumSource
  void theInterfacesTypesSayHowManyRowsThereCanBe(Dialect dialect) throws Exception {
    String sql =
        """
        -- $interface: "Tools"
        -- name: count
        -- scalar: true
        SELECT count(*) FROM tool;
        -- name: newest_note
        -- scalar: true
        SELECT max(note) FROM tool WHERE label = :db;
        -- name: get
        SELECT label FROM tool WHERE id = :id;
        -- name: all
        -- scalar: true
        SELECT label FROM tool ?[WHERE note = :note] ORDER BY id;
        -- name: each
        -- expect: "stream"
        SELECT label FROM tool WHERE id = 10;
        -- name: rename
        -- expect: "one"
        UPDATE tool SET label = :label WHERE id = :id;
        -- name: Wipe :exec
        DELETE FROM tool RETURNING id;
        """;
    assertThat(
            run(
                sql,
                dialect,
                """
        Tools tools = Tools.on(db);
        long count = tools.count();
        String note = tools.newestNote("axe");
        tools.rename("adze", 10);
        Optional<Get.Row> one = tools.get(10);
        List<String> all = tools.all(All.Params.builder().build());
        long streamed;
        try (java.util.stream.Stream<Each.Row> each = tools.each()) { streamed = each.count(); }
        return Arrays.asList(count, note, one, all, streamed, tools.wipe());
        """))
        .isEqualTo("[2, null, Optional[Row[label=adze]], [adze, saw], 1, 2]");
    assertThat(project(sql).code("return Each.one(db);").build().errors())
        .singleElement()
        .asString()
        .contains("cannot find symbol");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "UPDATE tool SET label = upper(:label) WHERE id = :id | true",
        "UPDATE tool SET label = :label WHERE shed_id = :id | false",
        "UPDATE tool SET label = :label WHERE id = :id AND noted() | false",
        "WITH gone AS (DELETE FROM shed) UPDATE tool SET label = :label WHERE id = :id | false"
      })
  void aSavepointIsSparedOnlyWhereNothingElseCouldNeedUndoing(String sql, boolean spared)
      throws Exception {
    Build build =
        project("-- name: q\n" + sql)
            .schema(
                SCHEMA
                    + "CREATE FUNCTION noted() RETURNS boolean LANGUAGE sql AS 'DELETE FROM shed; SELECT false';")
            .on(Dialect.POSTGRESQL)
            .build();
    assertThat(build.bundle().query("q").isAtMostOneRow()).isEqualTo(spared);
  }

  @Test
  void anUnnestedArrayHoldsNoNullUnlessItIsStored() throws Exception {
    Build build =
        project(
                """
   -- name: q
   SELECT unnest(:ids::bigint[]) AS id, coalesce(:note, 'none') AS note;
   -- name: add
   INSERT INTO tool (id, label, note) SELECT 1, 'a', unnest(:notes::text[]) RETURNING note;
   """)
            .on(Dialect.POSTGRESQL)
            .code(
                "new Add.Params(Arrays.asList((String) null)); return Q.list(db, Arrays.asList(1L, null), null);")
            .build();
    assertThat(build.components("Q.Row")).isEqualTo("long id, String note");
    assertThat(build.components("Q.Params")).isEqualTo("List<Long> ids, String? note");
    assertThatThrownBy(() -> build.run(Dialect.POSTGRESQL))
        .isInstanceOf(QueryException.class)
        .hasMessageContaining("ids");
  }

  @Test
  void whatADefaultHasWrittenIsUndoneWhenNoRowIs() throws Exception {
    Build build =
        project(
                "-- name: add\nINSERT INTO shed (id) VALUES (:id) ON CONFLICT DO NOTHING;\n-- name: tools\nSELECT id FROM tool")
            .schema(
                SCHEMA
                    + "CREATE FUNCTION take() RETURNS text LANGUAGE sql AS $$DELETE FROM tool; SELECT 'x'$$; ALTER TABLE shed ALTER label SET DEFAULT take();")
            .on(Dialect.POSTGRESQL)
            .code(
                """
   Schema.migrate(db);
   return db.transaction(tx -> { try { Add.executeOne(tx, 1); return 0; } catch (QueryException e) { return e.code(); } }) + " " + Tools.list(db).size();
   """)
            .build();
    assertThat(build.run(Dialect.POSTGRESQL)).isEqualTo("3100 2");
  }
}
