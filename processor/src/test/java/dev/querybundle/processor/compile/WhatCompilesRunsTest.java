package dev.querybundle.processor.compile;

import static dev.querybundle.Dialect.POSTGRESQL;
import static dev.querybundle.Dialect.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Trial;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Valid SQL builds and gives the right value, and SQL that cannot do what it says is pointed out.
 */
class WhatCompilesRunsTest {
  private static final String SONGS =
      "CREATE TABLE song (id int PRIMARY KEY, name text NOT NULL, plays int NOT NULL)";
  private static final String OPTIONAL =
      "'args': {'a': {'optional': true}, 'b': {'optional': true}}, 'scalar': true";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
    SQLITE     | (v INTEGER) STRICT                    | boolean   | true
    SQLITE     | (v TEXT) STRICT                       | date      | LocalDate.of(2024, 2, 29)
    SQLITE     | (v TEXT) STRICT                       | instant   | Instant.ofEpochSecond(9)
    SQLITE     | (v TEXT) STRICT                       | json      | "[1, 2]"
    SQLITE     | (v TEXT) STRICT                       | uuid      | new UUID(1, 2)
    SQLITE     | (v DATETIME)                          | integer   | 1709287200000L
    SQLITE     | (v DATETIME)                          | instant   | Instant.ofEpochSecond(9)
    SQLITE     | (v DATE)                              | float     | 2460370.5
    SQLITE     | (v BOOLEAN)                           | integer   | 2L
    SQLITE     | USING fts5(body, v UNINDEXED)         | float     | 1.5
    POSTGRESQL | (v money)                             | decimal   | new BigDecimal("-1234567.10")
    POSTGRESQL | (v money[])                           | decimal[] | List.of(new BigDecimal("1234.50"))
    POSTGRESQL | (v interval)                          | string    | "1 year 2 mons"
    POSTGRESQL | (v varchar(36))                       | uuid      | new UUID(1, 2)
    POSTGRESQL | (v text)                              | json      | "{\\"b\\":1,  \\"a\\":2}"
    """)
  void aTypeIsAllowedWherePeopleStoreItSo(Dialect dialect, String table, String type, String value)
      throws Exception {
    String args = "'args': {'v': {'type': '" + type + "'}}";
    assertThat(
            new Trial(
                    folder,
                    dialect,
                    "CREATE " + (table.startsWith("USING") ? "VIRTUAL" : "") + " TABLE t " + table)
                .query("add", "INSERT INTO t (v) VALUES (@v)", args)
                .query(
                    "find",
                    "SELECT v FROM t WHERE v = @v",
                    args + ", 'scalar': true, 'returns': {'v': '" + type + "'}")
                .run(
                    "var v = "
                        + value
                        + "; Add.execute(db, v); return Find.list(db, v).equals(List.of(v));"))
        .isEqualTo("true");
  }

  @ParameterizedTest
  @CsvSource({
    "SQLITE, TEXT, integer",
    "SQLITE, DATE, uuid",
    "SQLITE, BLOB, json",
    "POSTGRESQL, money, float"
  })
  void aTypeThatWouldBeStoredWronglyIsStillRefused(Dialect dialect, String column, String type)
      throws Exception {
    assertThat(
            new Trial(folder, dialect, "CREATE TABLE t (v " + column + ")")
                .query(
                    "add", "INSERT INTO t VALUES (@v)", "'args': {'v': {'type': '" + type + "'}}")
                .build()
                .errors())
        .isNotEmpty();
  }

  @Test
  void settingsOfTheRunAndSpansOfTimeAreTaken() throws Exception {
    assertThat(
            new Trial(
                    folder,
                    POSTGRESQL,
                    """
    CREATE TABLE doc (tenant int NOT NULL, at timestamptz NOT NULL, day date NOT NULL);
    CREATE VIEW mine AS SELECT * FROM doc WHERE tenant = current_setting('app.tenant')::int""")
                .then(
                    "INSERT INTO doc VALUES (7, now(), current_date), (8, now(), current_date), (7, now() - interval '9 days', current_date - 9)")
                .query("a_read", "SELECT count(*) FROM mine", "'scalar': true")
                .query("b_show", "SHOW app.tenant", "'scalar': true")
                .query("c_enter", "SET LOCAL app.tenant = 7")
                .query(
                    "d_recent",
                    "SELECT count(*) FROM mine WHERE at > now() - @age AND day > current_date - @days",
                    "'scalar': true")
                .run(
                    "return db.transaction(tx -> { CEnter.execute(tx); return List.of(ARead.one(tx), BShow.one(tx), DRecent.one(tx, Duration.ofDays(1), 3)); });"))
        .isEqualTo("[2, 7, 1]");
  }

  @Test
  void aListServesAsAnArray() throws Exception {
    assertThat(
            new Trial(folder, POSTGRESQL, SONGS)
                .then("INSERT INTO song VALUES (1, 'a', 5), (2, 'b', 3), (3, 'c', 3)")
                .query(
                    "ids",
                    "SELECT id FROM song WHERE id = ANY(:[ids]) AND name <> ALL :[names] AND ARRAY[plays]<@ARRAY[3, 5]",
                    "'scalar': true, 'args': {'ids': {'itemtype': 'integer'}}")
                .query(
                    "loose",
                    "SELECT name FROM song WHERE id = ANY(:[ids])",
                    "'checked': false, 'scalar': true, 'returns': ['name']")
                .run(
                    "return Ids.list(db, List.of(1L, 2L), List.of(\"b\", \"c\")) + \" \" + Loose.list(db, List.of(2L, 3L));"))
        .isEqualTo("[1] [b, c]");
  }

  @Test
  void writesThroughAViewAreCounted() throws Exception {
    assertThat(
            new Trial(
                    folder,
                    SQLITE,
                    SONGS
                        + """
    ; CREATE VIEW hit AS SELECT * FROM song;
    CREATE TRIGGER i INSTEAD OF INSERT ON hit BEGIN INSERT INTO song VALUES (new.id, 'x', 0); UPDATE song SET plays = plays; END;
    CREATE TRIGGER u INSTEAD OF UPDATE ON hit WHEN new.plays > 0 BEGIN UPDATE song SET plays = new.plays WHERE id = old.id; END""")
                .query(
                    "add",
                    "INSERT INTO main.hit (id) VALUES (@id) /* counted */",
                    "'args': {'id': {'type': 'integer'}}")
                .query("play", "UPDATE hit SET plays = @plays WHERE id <= @id")
                .query("total", "SELECT sum(plays) FROM song", "'scalar': true")
                .run(
                    """
    List<Object> seen = new ArrayList<>(List.of(Add.batch(db, List.of(new Add.Params(1L), new Add.Params(2L)))));
    Play.executeOne(db, 5, 1);
    try { Play.executeOne(db, 9, 2); } catch (QueryException e) { seen.add(e.code()); }
    try { Play.executeOne(db, 0, 1); } catch (QueryException e) { seen.add(e.code()); }
    return seen + " " + Total.one(db);"""))
        .isEqualTo("[2, 3110, 3100] 5");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aFragmentIsDroppedWhenAnotherUsesWhatItWasGiven(Dialect dialect) throws Exception {
    assertThat(
            new Trial(folder, dialect, SONGS)
                .then("INSERT INTO song VALUES (1, 'a', 5), (2, 'b', 3), (3, 'c', 3)")
                .query(
                    "q",
                    "SELECT id FROM song WHERE true ?[AND id >= @a] ?[AND (false ?[OR plays - @a = @b])] ORDER BY id",
                    OPTIONAL)
                .run(
                    """
    List<Object> seen = new ArrayList<>();
    seen.add(Q.list(db, Q.Params.builder().a(2L).build()));
    seen.add(Q.list(db, Q.Params.builder().a(1L).b(4L).build()));
    try { Q.list(db, Q.Params.builder().b(4L).build()); } catch (QueryException e) { seen.add(e.metadata()); }
    return seen;"""))
        .isEqualTo("[[2, 3], [1], {parameter_name=a}]");
  }

  @Test
  void aConverterThatThrowsNamesItsQueryAndColumn() throws Exception {
    assertThat(
            new Trial(folder, SQLITE, SONGS)
                .then("INSERT INTO song VALUES (1, 'secret', 5)")
                .java(
                    "Title",
                    "public record Title(String text) { public Title { Integer.parseInt(text); } }")
                .query(
                    "songs",
                    "SELECT id, name, plays FROM song",
                    "'returns': {'id': 'auto', 'name': 'p.Title', 'plays': 'auto'}")
                .run(
                    """
    Set<String> seen = new HashSet<>();
    for (Runnable read : List.<Runnable>of(() -> Songs.list(db), () -> Songs.one(db), () -> Songs.stream(db).toList())) {
      try { read.run(); } catch (QueryException e) { seen.add(e.getMessage() + " " + e.getCause().getClass().getSimpleName()); }
    }
    return seen;"""))
        .isEqualTo(
            "[[3120 COLUMN_MISMATCH] songs: column name holds what its Java class refuses; see the cause NumberFormatException]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
    SQLITE     | SELECT id FROM song WHERE json_extract(name, '$.a') = @v                 | QB219
    SQLITE     | SELECT song.id FROM song, json_each(name) j WHERE j.value BETWEEN @v AND 9 | QB219
    SQLITE     | SELECT id FROM song WHERE name ->> 'a' = @v OR plays = @v                |
    SQLITE     | SELECT id FROM song WHERE (@v) IS NOT NULL AND name = @v                 | QB159
    POSTGRESQL | SELECT id FROM song WHERE @v::varchar(9) IS NULL OR name = @v            | QB159
    POSTGRESQL | SELECT id FROM song WHERE CAST(@v AS int) ISNULL OR id = @v              | QB159
    POSTGRESQL | SELECT id FROM song WHERE name::jsonb ->> @v IS NULL AND nullif(@v, '') IS NULL |
    POSTGRESQL | SELECT id FROM song WHERE plays<@span                                    | QB158
    POSTGRESQL | SELECT id FROM song WHERE plays<@plays AND id< @span AND id<@song.span   |
    POSTGRESQL | SELECT price FROM song s (id, prcie)                                     | did you mean "prcie"
    POSTGRESQL | WITH s (nmae) AS (SELECT name FROM song) SELECT name FROM s              | did you mean "nmae"
    POSTGRESQL | SELECT name FROM song s (id, title)                                      | QB201
    POSTGRESQL | SELECT id FROM song WHERE mood = 'clam' AND id = @id                     | did you mean 'calm'
    POSTGRESQL | SELECT id FROM song WHERE id = @id AND name = current_setting('timzone') | QB204
    POSTGRESQL | FETCH ALL FROM somewhere                                                 | "returns" must list
    POSTGRESQL | SELECT id FROM song WHERE ARRAY[id] IN :[ids]                            | QB152
    """)
  void whatCannotDoWhatItSaysIsPointedOut(Dialect dialect, String sql, String expected)
      throws Exception {
    String schema =
        dialect == SQLITE
            ? SONGS
            : SONGS
                + "; CREATE TYPE mood AS ENUM ('calm', 'busy'); ALTER TABLE song ADD mood mood, ADD span int4range";
    Build build = new Trial(folder, dialect, schema).query("q", sql).build();
    String messages =
        (build.errors()
            + " "
            + build.warnings().stream().filter(each -> !each.contains("QB006")).toList());
    assertThat(messages)
        .contains(expected == null ? "[] []" : expected)
        .doesNotContainPattern("no column \"(\\w+)\"[^;]*; did you mean \"\\1\"");
  }

  @Test
  void aCallThatSharedFragmentsWouldBreakIsWarnedOf() throws Exception {
    assertThat(
            new Trial(folder, SQLITE, SONGS)
                .query(
                    "q",
                    "SELECT id FROM song ?[WHERE id BETWEEN @a AND @b] ?[AND plays > @a]",
                    OPTIONAL)
                .build()
                .succeeded()
                .warnings())
        .anyMatch(warning -> warning.contains("[QB157] q: a call with a given would fail"));
  }

  @Test
  void labelsThatDifferByASignAreWarnedOf() throws Exception {
    assertThat(
            new Trial(folder, SQLITE, SONGS)
                .query(
                    "q",
                    "SELECT id FROM song WHERE name IN (@a, @b)",
                    "'args': {'a': {'enum': ['O+', 'O-']}, 'b': {'enum': ['on-hold', 'open']}}")
                .build()
                .succeeded()
                .warnings())
        .filteredOn(warning -> warning.contains("QB119"))
        .singleElement()
        .asString()
        .contains("\"O+\", \"O-\"", "O, VALUE_2");
  }

  @Test
  void aNullKeyIsLeftOutAndAPatternNeedsAString() throws Exception {
    String sql = "SELECT id FROM song WHERE id = @id";
    new Trial(folder, SQLITE, SONGS)
        .query(
            "q",
            sql,
            "'returns': null, 'file': null, 'args': {'id': {'type': null, 'range': null, 'pattern': null, 'enum': null, 'enumif': null}}")
        .build()
        .succeeded();
    assertThat(
            new Trial(folder, SQLITE, SONGS)
                .query("q", sql, "'args': {'id': {'pattern': '1'}}")
                .build()
                .errors())
        .singleElement()
        .asString()
        .contains("applies only to strings");
  }
}
