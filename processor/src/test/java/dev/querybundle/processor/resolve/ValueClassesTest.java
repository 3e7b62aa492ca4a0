package dev.querybundle.processor.resolve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.json.OpenApi;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Java classes of PostgreSQL's integers, intervals, arrays and enums in edition 2. */
class ValueClassesTest {
  private static final String SCHEMA =
      """
      CREATE TYPE grade AS ENUM ('A+', 'A', 'A-');
      CREATE TABLE shed (id int PRIMARY KEY, rank smallint, grams bigint NOT NULL DEFAULT 0,
        sizes int[], age interval, grid int[][], grades grade[][], grade grade);
      CREATE TABLE tool (id bigint PRIMARY KEY, shed_id bigint NOT NULL REFERENCES shed);
      INSERT INTO shed VALUES (1, 2, 3, '{4,NULL}', '1 day -1 hour', '{{1,2},{3,NULL}}', NULL, 'A-');
      INSERT INTO tool VALUES (5, 1);
      """;

  @TempDir Path folder;

  /** The bundle's members have backticks for quotes. */
  private Project project(String members) {
    return new Project(folder)
        .schema(SCHEMA)
        .on(Dialect.POSTGRESQL)
        .bundle("{\"$edition\": 2, " + members.replace('`', '"') + "}");
  }

  private static String run(Project project, String code) throws Exception {
    return project
        .java(
            "Calls",
            """
            final class Calls {
              static String json(Db db, String query, String params) {
                return outcome(() -> dev.querybundle.json.JsonTextApi.of(Queries.BUNDLE)
                    .run(db, query, params.replace('`', '"')).data());
              }
              static String outcome(java.util.function.Supplier<?> call) {
                try { return String.valueOf(call.get()); }
                catch (QueryException e) { return e.code() + " " + e.metadata().getOrDefault("expected", ""); }
              }
            }
            """)
        .code("Schema.migrate(db); " + code)
        .build()
        .run(Dialect.POSTGRESQL);
  }

  @Test
  void aValueIsAnIntWhereEveryUseIsNarrow() throws Exception {
    Build build =
        project(
                """
                `q`: {`query`: `SELECT id, rank, grams, sizes, id + 1 AS next, count(*) OVER () AS n FROM shed
                  WHERE id = @id AND rank IN :[ranks] AND sizes && @sizes AND (id = @both OR grams = @both)
                  AND id > @most LIMIT @most`},
                `declared`: {`query`: `SELECT id, grams FROM shed WHERE id = @id`,
                  `args`: {`id`: {`type`: `integer`}}, `returns`: {`id`: `integer?`, `grams`: `integer`}},
                `unchecked`: {`query`: `SELECT id FROM shed`, `checked`: false, `returns`: {`id`: `integer`}}
                """
                    .replace("\n", " "))
            .build();
    assertThat(build.components("Q.Row"))
        .isEqualTo("int id, int rank, long grams, List<Integer> sizes, int next, long n");
    assertThat(build.components("Q.Params"))
        .isEqualTo("int id, List<Integer> ranks, List<Integer> sizes, long both, long most");
    assertThat(build.components("Declared.Row")).isEqualTo("Integer? id, long grams");
    assertThat(build.components("Declared.Params")).isEqualTo("int id");
    assertThat(build.components("Unchecked.Row")).isEqualTo("long id");
  }

  @Test
  void bothDialectsKeepLong() throws Exception {
    Build build =
        project("`$ids`: true, `q`: {`query`: `SELECT * FROM t`}")
            .schema("CREATE TABLE t (id INTEGER PRIMARY KEY, n SMALLINT NOT NULL)")
            .on(Dialect.SQLITE, Dialect.POSTGRESQL)
            .build();
    assertThat(build.components("Q.Row")).isEqualTo("TId id, long n");
    assertThat(build.components("TId")).isEqualTo("long value");
  }

  @Test
  void noValueIsNarrowedSilently() throws Exception {
    Project project =
        project(
            """
            `get`: {`query`: `SELECT id FROM shed WHERE id >= @id`, `scalar`: true},
            `sizes`: {`query`: `SELECT sizes FROM shed`},
            `rank`: {`query`: `UPDATE shed SET rank = @rank`}
            """);
    assertThat(
            run(
                project,
                """
                List<String> all = new ArrayList<>(List.of(
                    Calls.json(db, "get", "{`id`: -2147483648}"), Calls.json(db, "get", "{`id`: 2147483648}"),
                    Calls.outcome(() -> Rank.execute(db, 32768))));
                db.withConnection(c -> c.createStatement().execute("ALTER TABLE shed ALTER id TYPE int8, ALTER sizes TYPE int8[];"
                    + " INSERT INTO shed (id, sizes) VALUES (4294967297, '{4294967297}')"));
                all.addAll(List.of(Calls.outcome(() -> Get.list(db, 2)), Calls.json(db, "get", "{`id`: 2}"),
                    Calls.outcome(() -> Sizes.list(db)), Calls.json(db, "sizes", "{}")));
                return String.join("|", all);
                """))
        .isEqualTo(
            "[{\"id\":1}]|2020 an integer of at most 32 bits|2020 an integer of at most 16 bits, as its column|3120 |3120 |3120 |3120 ");
    assertThat(OpenApi.of(project.build().bundle()).toJson())
        .contains("\"format\":\"int32\"", "\"minimum\":-32768,\"maximum\":32767");
  }

  @Test
  void idsDefaultsAndBuildersTakeInts() throws Exception {
    Project project =
        project(
            """
            `$ids`: true,
            `q`: {`query`: `SELECT t.id, shed_id FROM tool t JOIN shed s ON s.id = shed_id WHERE s.id = @shed AND rank IN :[ranks] ?[AND rank < @below] AND age > @age`,
              `args`: {`shed`: {`default`: 1}, `ranks`: {`default`: [2], `enum`: [2, 3]},
                `below`: {`optional`: true, `range`: [1, 9]}, `age`: {`default`: `P-1M2DT3S`}}}
            """);
    assertThat(
            run(
                project,
                """
                Q.Params params = Q.Params.builder().below(3).build();
                int shed = Q.one(db, params).shedId().value();
                return params + " " + shed + " " + Calls.json(db, "q", "{}");
                """))
        .isEqualTo(
            "Params[shed=ShedId[value=1], ranks=[2], below=3, age=P-1M2DT3S] 1 [{\"id\":5,\"shed_id\":1}]");
  }

  @Test
  void ownClassesMayBeWiderOrAsNarrow() throws Exception {
    Project project =
        project(
                """
                `$types`: {`p.Key`: {`columns`: [`shed.id`]}, `p.Level`: {`columns`: [`shed.rank`]}, `p.Mark`: {`databaseTypes`: [`grade`]}},
                `q`: {`query`: `SELECT id, rank, id + 1 AS next, id + 2 AS boxed, sizes, age, grade FROM shed WHERE id = @id AND rank = @rank`, `row`: `p.Mine`}
                """)
            .java("Key", "public record Key(long value) {}")
            .java("Level", "public record Level(int value) {}")
            .java("Mark", "public enum Mark { A, A_MINUS, A_PLUS }")
            .java(
                "Mine",
                "public record Mine(Key id, Level rank, long next, Long boxed, List<Long> sizes, Duration age, Mark grade) {}");
    assertThat(run(project, "return Q.one(db, new Key(1), new Level(2));"))
        .isEqualTo(
            "Mine[id=Key[value=1], rank=Level[value=2], next=2, boxed=3, sizes=[4, null], age=PT23H, grade=A_MINUS]");
  }

  @Test
  void aSharedRowIsAsWideAsItsWidestQuery() throws Exception {
    Project project =
        project(
            """
            `a`: {`query`: `SELECT rank AS n, sizes, id FROM shed`, `row`: `Count`},
            `b`: {`query`: `SELECT id, grams AS n, ARRAY[grams] AS sizes FROM shed`, `row`: `Count`},
            `c`: {`query`: `SELECT grams, id AS n, sizes, id FROM shed`, `key`: `grams`,
              `nest`: {`counts`: {`key`: `id`, `list`: [`id`, `n`, `sizes`], `row`: `Count`}}}
            """);
    assertThat(run(project, "return List.of(A.one(db), B.one(db), C.one(db).counts().get(0));"))
        .isEqualTo(
            "[Count[n=2, sizes=[4, null], id=1], Count[n=3, sizes=[3], id=1], Count[n=1, sizes=[4, null], id=1]]");
    assertThat(project.build().components("Count")).isEqualTo("Long? n, List<Long>? sizes, int id");
  }

  @Test
  void anArrayOfArraysIsARectangle() throws Exception {
    Project project =
        project(
                """
            `put`: {`query`: `UPDATE shed SET grid = @grid RETURNING grid`, `scalar`: true,
              `args`: {`grid`: {`type`: `integer?[][]`, `default`: [[1, null], [null, null]]}}, `returns`: {`grid`: `integer?[][]?`}},
            `flat`: {`query`: `SELECT sizes FROM shed`, `returns`: {`sizes`: `integer?[][]`}},
            `deep`: {`query`: `SELECT ARRAY[[[1]]] AS v`, `returns`: {`v`: `integer[][]`}},
            `marks`: {`query`: `UPDATE shed SET grades = @grades RETURNING grades`, `scalar`: true,
              `args`: {`grades`: {`type`: `p.Mark[][]`}}, `returns`: {`grades`: `p.Mark[][]?`}}
            """)
            .java("Mark", "public enum Mark { A, A_MINUS, A_PLUS }");
    assertThat(
            run(
                    project,
                    """
                List<Integer> inner = new ArrayList<>(List.of(7));
                Put.Params copied = new Put.Params(List.of(inner));
                inner.add(8);
                List<List<Integer>> stored = Put.one(db, copied);
                return String.join("|", stored.toString(), "" + Put.one(db, Put.Params.builder().build()),
                    "" + Marks.one(db, List.of(List.of(Mark.A_PLUS), List.of(Mark.A))),
                    Calls.json(db, "put", "{`grid`: []}"), Calls.json(db, "put", "{`grid`: [[1], [2]]}"),
                    Calls.outcome(() -> new Put.Params(List.of(List.of(1), List.of(2, 3)))),
                    Calls.json(db, "put", "{`grid`: [[]]}"), Calls.json(db, "put", "{`grid`: [[1], null]}"),
                    Calls.json(db, "put", "{`grid`: [1]}"),
                    Calls.outcome(() -> Flat.one(db)), Calls.outcome(() -> Deep.one(db)));
                """)
                .split("\\|", -1))
        .containsExactly(
            "[[7]]",
            "[[1, null], [null, null]]",
            "[[A_PLUS], [A]]",
            "[{\"grid\":[]}]",
            "[{\"grid\":[[1],[2]]}]",
            "2020 a list as long as the first at index 1",
            "2020 a list that is not empty at index 0",
            "2020 a list that is not empty at index 1",
            "2020 a list at index 0",
            "3120 ",
            "3120 ");
  }

  @Test
  void signsAreSpeltOutWithoutAWarning() throws Exception {
    Project project = project("`q`: {`query`: `SELECT grade, age FROM shed`}");
    assertThat(run(project, "return Arrays.toString(Grade.values()) + Q.one(db);"))
        .isEqualTo("[A_PLUS, A, A_MINUS]Row[grade=A_MINUS, age=P1DT-1H]");
    assertThat(project.build().warnings()).isEmpty();
  }
}
