package dev.querybundle.processor.resolve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Children without aliases, flags, phrases and lists of rows. */
class ShapesTest extends ShedQueries {
  @ParameterizedTest
  @EnumSource
  void aChildTakesColumnsByTheirTableOrIsAListOfValues(Dialect dialect) throws Exception {
    String sql =
        """
        -- key: "a.id"
        -- nest: {"notes": {"key": "b.id", "list": "b.note", "scalar": true}, "shed": {"one": ["s.id", "s.label"]}}
        SELECT a.id, a.label, b.id, b.note, s.id, s.label
        FROM tool a LEFT JOIN tool b ON b.shed_id = a.shed_id LEFT JOIN shed s ON s.id = a.shed_id WHERE a.id > 10 ORDER BY a.id, b.id
        """;
    assertThat(run(sql, dialect, "return Q.list(db) + json.run(db, \"q\", \"{}\").data();"))
        .isEqualTo(
            "[Row[id=11, label=saw, notes=[null, sharp], shed=Shed[id=1, label=north]], Row[id=12, label=saw, notes=[], shed=Shed[id=null, label=null]]]"
                + "[{\"id\":11,\"label\":\"saw\",\"notes\":[null,\"sharp\"],\"shed\":{\"id\":1,\"label\":\"north\"}},"
                + "{\"id\":12,\"label\":\"saw\",\"notes\":[],\"shed\":{\"id\":null,\"label\":null}}]");
  }

  @ParameterizedTest
  @EnumSource
  void aFlagKeepsItsFragmentOnlyWhenTrue(Dialect dialect) throws Exception {
    String sql =
        """
        -- scalar: true
        -- args: {"housed": {"default": true}}
        SELECT id FROM tool WHERE true ?[@noted: AND note IS NOT NULL] ?[:housed: AND shed_id IS NOT NULL] ORDER BY id
        """;
    assertThat(
            run(
                sql,
                dialect,
                """
        return List.of(Q.list(db, Q.Params.builder().build()), Q.list(db, Q.Params.builder().noted(true).build()),
            Q.list(db, Q.Params.builder().noted(false).housed(false).build()), json.run(db, "q", "{\\"housed\\": false, \\"noted\\": true}").data());
        """))
        .isEqualTo("[[10, 11], [11], [10, 11, 12], [{\"id\":11}]]");
  }

  @ParameterizedTest
  @EnumSource
  void aListOfRowsMayBeOfAnySizeAndKeepsItsValuesTogether(Dialect dialect) throws Exception {
    String sql =
        """
        -- scalar: true
        SELECT id FROM tool t WHERE (t.id, label) IN :[pairs] ORDER BY id;
        -- name: others
        -- scalar: true
        SELECT id FROM tool WHERE (id, label) NOT IN :[pairs] ORDER BY id;
        """;
    assertThat(
            run(
                sql,
                dialect,
                """
        List<Q.Pairs> many = new ArrayList<>(List.of(new Q.Pairs(10, "saw"), new Q.Pairs(11, "axe"), new Q.Pairs(12, "saw")));
        for (int i = 0; i < 70_000; i++) many.add(new Q.Pairs(i, "\\"{,}'"));
        List<Object> seen = new ArrayList<>(List.of(Q.list(db, many), Q.list(db, List.of()), Others.list(db, List.of()),
            json.run(db, "others", "{\\"pairs\\": [[10, \\"axe\\"], [11, \\"axe\\"]]}").data()));
        for (String bad : List.of("[[10]]", "[10]", "[[10, null]]", "[[\\"axe\\", 10]]")) {
          try { json.run(db, "q", "{\\"pairs\\": " + bad + "}"); } catch (QueryException e) { seen.add(e.code()); }
        }
        return seen;
        """))
        .isEqualTo("[[12], [], [10, 11, 12], [{\"id\":11},{\"id\":12}], 2020, 2020, 2020, 2020]");
  }

  @ParameterizedTest
  @EnumSource
  void rowsMatchEachTypeAsSingleValuesDo(Dialect dialect) throws Exception {
    boolean sqlite = dialect == Dialect.SQLITE;
    Build build =
        new Project(root)
            .schema(
                (sqlite ? "" : "CREATE TYPE mood AS ENUM ('on hold');")
                    + "CREATE TABLE t (id INTEGER PRIMARY KEY, x DOUBLE PRECISION NOT NULL, d NUMERIC(9, 2) NOT NULL, day DATE NOT NULL, ok BOOLEAN NOT NULL, b "
                    + (sqlite ? "BLOB" : "BYTEA")
                    + " NOT NULL, m "
                    + (sqlite ? "TEXT" : "mood")
                    + " NOT NULL)")
            .file(
                "q.sql",
                """
            -- $ids: true
            -- $interface: "All"
            -- name: add(id, x, d, day, ok, b)
            INSERT INTO t VALUES (:id, :x, :d, :day, :ok, :b, 'on hold');
            -- name: q
            -- scalar: true
            SELECT id FROM t WHERE (id, x, d, day, ok, b, m) IN :[keys];
            """)
            .paths("q.sql")
            .on(dialect)
            .code(
                """
            Schema.migrate(db);
            LocalDate day = LocalDate.of(2024, 2, 29);
            Add.execute(db, new TId(1), 0.1 + 0.2, new BigDecimal("1.10"), day, true, new byte[] {0, -1});
            List<TId> found = All.on(db).q(List.of(new Q.Keys(new TId(1), 0.1 + 0.2, new BigDecimal("1.1"), day, true, new byte[] {0, -1}, %s)));
            return found;
            """
                    .formatted(sqlite ? "\"on hold\"" : "Mood.ON_HOLD"))
            .build();
    assertThat(build.run(dialect)).isEqualTo("[TId[value=1]]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-- args: {\"s\": {\"enum\": {\"a\": \"lable\"}}}~SELECT id FROM tool ORDER BY #[s] | QB201",
        "-- args: {\"s\": {\"enum\": {\"a\": \"id; DELETE FROM tool\"}}}~SELECT id FROM tool ORDER BY #[s] | plain SQL",
        "-- args: {\"s\": {\"enum\": {\"a\": \"id -- x\"}}}~SELECT id FROM tool ORDER BY #[s] | plain SQL",
        "-- args: {\"s\": {\"enum\": {\"a\": \"id = @x\"}}}~SELECT id FROM tool ORDER BY #[s] | plain SQL",
        "-- args: {\"s\": {\"enum\": {\"a\": \"id\"}}}~SELECT id FROM tool WHERE label = :s | names SQL",
        "SELECT id FROM tool WHERE true ?[@x: AND id > 1] AND id = @x | QB153",
        "-- args: {\"x\": {\"type\": \"string\"}}~SELECT id FROM tool WHERE true ?[@x: AND id > 1] | a flag",
        "SELECT id FROM tool WHERE (id, label) IN :[x] OR id IN :[x] | QB153",
        "-- returns: {\"*\": \"auto\", \"lable\": \"string\"}~SELECT id, label FROM tool | QB216",
        "-- nest: {\"s\": {\"one\": \"x.*\"}}~SELECT t.id, s.* FROM tool t, shed s | QB216"
      })
  void misuseIsABuildError(String sql, String reason) {
    assertThat(project(sql.replace('~', '\n')).build().errors())
        .anyMatch(error -> error.contains(reason))
        .noneMatch(error -> error.contains("QB009"));
  }

  @ParameterizedTest
  @EnumSource
  void pagesChildrenPairsAndJacksonWorkTogether(Dialect dialect) throws Exception {
    String children =
        dialect == Dialect.SQLITE ? "json_group_array(json_object" : "json_agg(json_build_object";
    Build build =
        new Project(root)
            .schema(
                SCHEMA + "ALTER TABLE tool ADD COLUMN bought DATE NOT NULL DEFAULT '2024-02-29';")
            .paths("q.sql")
            .file(
                "q.sql",
                """
   -- $jackson: true
   -- $ids: ["tool"]
   -- $interface: "Sheds"
   -- name: search
   -- page: true
   -- nest: {"tools": "json"}
   SELECT label, (SELECT %s('id', t.id, 'bought', t.bought) ORDER BY t.id) FROM tool t WHERE t.shed_id = s.id AND (t.id, t.bought) IN :[keys]) AS tools
   FROM shed s ORDER BY id;
   -- name: days
   -- key: "s.id"
   -- nest: {"days": {"key": "t.id", "list": "bought", "scalar": true}}
   SELECT s.id, t.id, bought FROM shed s JOIN tool t ON t.shed_id = s.id;
   """
                    .formatted(children))
            .on(dialect)
            .code(
                """
   Schema.migrate(db);
   var json = new com.fasterxml.jackson.databind.ObjectMapper();
   Search.Params params = json.readValue("{\\"keys\\": [{\\"id\\": 11, \\"bought\\": \\"2024-02-29\\"}]}", Search.Params.class);
   return json.writeValueAsString(List.of(Sheds.on(db).search(params, 0, 1), Days.list(db))).replace("\\"", "");
   """)
            .build();
    assertThat(build.run(dialect))
        .isEqualTo(
            "[{rows:[{label:north,tools:[{id:11,bought:2024-02-29}]}],total:2},[{id:1,days:[2024-02-29,2024-02-29]}]]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"s.id, t.id", "t.id, s.id", "s.id DESC, t.id DESC", "(t.id + s.id) % 3, s.id"})
  void rowsFoldAlikeInAnyOrder(String order) throws Exception {
    String sql =
        """
  -- key: "s.id"
  -- nest: {"tools": {"key": "t.id", "list": "t.id", "scalar": true}}
  SELECT s.id, t.id FROM shed s, tool t, shed again ORDER BY again.id,"""
            + order;
    assertThat(
            run(
                sql,
                Dialect.SQLITE,
                "return Q.list(db).stream().map(row -> row.id() + \"=\" + row.tools().stream().sorted().toList()).sorted().toList();"))
        .isEqualTo("[1=[10, 11, 12], 2=[10, 11, 12]]");
  }

  @Test
  void jacksonKeepsAJsonStringAndARecordsDecimalAndASecretRowStaysOutOfErrors() throws Exception {
    Build build =
        new Project(root)
            .schema("CREATE TABLE t (j JSON NOT NULL, doc JSON NOT NULL, pin TEXT NOT NULL)")
            .paths("q.sql")
            .java("Doc", "public record Doc(BigDecimal price) {}")
            .file(
                "q.sql",
                """
   -- $jackson: true
   -- $types: {"p.Doc": {"columns": ["t.doc"], "json": true}}
   -- name: add
   INSERT INTO t VALUES (:j, :doc, '') RETURNING j, doc;
   -- name: find
   -- args: {"keys": {"secret": true}}
   SELECT 1 AS one FROM t WHERE (rowid, pin) IN :[keys];
   """)
            .code(
                """
   Schema.migrate(db);
   var json = new com.fasterxml.jackson.databind.ObjectMapper();
   Object row = Add.one(db, json.readValue("{\\"j\\": \\"123\\", \\"doc\\": {\\"price\\": 12345678901234567.89}}", Add.Params.class));
   try {
     return dev.querybundle.json.JsonTextApi.of(Queries.BUNDLE).run(db, "find", "{\\"keys\\": [[1, 4321]]}");
   } catch (QueryException e) {
     return row + " " + e.metadata().get("got");
   }
   """)
            .build();
    assertThat(build.run(Dialect.SQLITE))
        .isEqualTo("Row[j=\"123\", doc=Doc[price=12345678901234567.89]] <secret>");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT id FROM tool WHERE (id, label) IN :[keys]",
        "-- nest: {\"x\": \"json\"}\nSELECT json_group_array(json_object('n', label)) AS x FROM tool"
      })
  void aSuppliedConverterIsRefusedWhereNoCallCouldGiveIt(String sql) {
    Build build =
        project("")
            .java(
                "Locales",
                "public interface Locales extends Converter<java.util.Locale, String> {}")
            .file(
                "q.sql",
                "-- $types: {\"java.util.Locale\": {\"columns\": [\"tool.label\"], \"converter\": \"p.Locales\", \"supplied\": true}}\n-- name: q\n"
                    + sql)
            .build();
    assertThat(build.errors()).singleElement().asString().contains("[QB", "supplied");
  }
}
