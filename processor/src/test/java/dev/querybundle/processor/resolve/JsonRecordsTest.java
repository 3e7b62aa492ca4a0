package dev.querybundle.processor.resolve;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.querybundle.Dialect;
import dev.querybundle.json.OpenApi;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** JSON columns as the user's records. */
class JsonRecordsTest {
  private static final String BUNDLE =
      """
      {"$types": {"p.Meta": {"columns": ["page.meta", "page.draft"], "json": true}%s},
       "get": {"query": "SELECT meta FROM page WHERE id = @id", "scalar": true},
       "draft": {"query": "SELECT draft FROM page WHERE id = @id"},
       "add": {"query": "INSERT INTO page VALUES (@id, @meta, @draft)"},
       "raw": {"query": "INSERT INTO page (id, meta) VALUES (@id, @meta)", "args": {"meta": {"type": "json"}}}%s}
      """;
  private static final String CALLS =
      """
      final class Calls {
        static String json(Db db, String query, String params) {
          return outcome(() -> dev.querybundle.json.JsonTextApi.of(Queries.BUNDLE).run(db, query, params.replace('`', '"')).data());
        }
        static String outcome(java.util.function.Supplier<?> call) {
          try { return String.valueOf(call.get()); } catch (QueryException e) { return "" + e.code(); }
        }
      }
      """;

  @TempDir Path folder;

  private Project project(Dialect dialect, String meta, String types, String queries) {
    return new Project(folder)
        .schema("CREATE TABLE page (id INTEGER PRIMARY KEY, meta JSONB NOT NULL, draft TEXT);")
        .on(dialect)
        .bundle(BUNDLE.formatted(types, queries))
        .java("Meta", meta);
  }

  @ParameterizedTest
  @EnumSource
  void everyKindOfComponentComesBack(Dialect dialect) throws Exception {
    Build build =
        project(
                dialect,
                """
        public record Meta(String value, int small, long large, double real, boolean flag, BigDecimal exact, LocalDate day, LocalTime time,
            LocalDateTime stamp, List<Instant> moments, Duration took, Interval every, UUID key, State state, DayOfWeek weekday,
            Map<String, List<@Nullable Part>> parts, @Nullable Part spare, Map<String, State> states) {
          public enum State { ON_HOLD }
          public record Part(byte[] json, @Nullable Long index) {
            @Override public String toString() { return Arrays.toString(json) + index; }
          }
        }
        """,
                ", \"p.Meta.State\": {\"labels\": [\"on hold\"]}",
                "")
            .java("Calls", CALLS)
            .code(
                """
            Schema.migrate(db);
            var meta = new Meta("a\\"\\\\\\n\\ud83d\\ude00", -1, Long.MAX_VALUE, 0.1 + 0.2, true, new BigDecimal("12345678901234567890.10"), LocalDate.MIN, LocalTime.MAX,
                LocalDateTime.of(2024, 2, 29, 0, 0), List.of(Instant.MAX, Instant.ofEpochSecond(1, 1)), Duration.ofMillis(-90_000_001), Interval.parse("P1M-2DT3S"), new UUID(1, -1),
                Meta.State.ON_HOLD, DayOfWeek.MONDAY, Map.of("\\"", Arrays.asList(new Meta.Part(new byte[] {0, -1}, null), null)), null, Map.of("", Meta.State.ON_HOLD));
            Add.execute(db, 1, meta, meta);
            return meta.toString().equals("" + Get.one(db, 1)) + " " + meta.toString().equals("" + Draft.one(db, 1).draft()) + " " + Calls.json(db, "get", "{`id`: 1}");
            """)
            .build();

    assertThat(build.run(dialect))
        .startsWith("true true ")
        .contains("\"state\":\"on hold\"", "\"spare\":null", "\"exact\":12345678901234567890.10");
  }

  @ParameterizedTest
  @EnumSource
  void typedCallsAndTheAdapterHoldJsonToTheRecord(Dialect dialect) throws Exception {
    Build build =
        project(
                dialect,
                "public record Meta(String url, List<Long> hits, @Nullable LocalDate seen) {}",
                "",
                "")
            .java("Calls", CALLS)
            .code(
                """
            Schema.migrate(db);
            List<String> seen = new ArrayList<>();
            for (String stored : List.of("{`x`: {`url`: [1]}, `hits`: [1, 2.0], `\\\\u0075rl`: `u`}", "{`hits`: []}", "{`url`: null, `hits`: []}", "{`url`: 1, `hits`: []}",
                "{`url`: `u`, `hits`: [null]}", "{`url`: `u`, `hits`: [1.5]}", "{`url`: `u`, `hits`: [1e30]}", "{`url`: `u`, `hits`: `[]`}", "[]", "null")) {
              int id = seen.size();
              Raw.execute(db, id, stored.replace('`', '"'));
              seen.add(Calls.outcome(() -> Get.one(db, id)) + " " + Calls.json(db, "get", "{`id`: " + id + "}"));
            }
            seen.add(Calls.json(db, "add", "{`id`: 20, `meta`: {`hits`: []}, `draft`: null}") + " " + Calls.outcome(() -> Add.execute(db, 20, new Meta(null, List.of(), null), null)));
            Calls.json(db, "add", "{`id`: 20, `meta`: {`url`: `v`, `hits`: []}, `draft`: null}");
            seen.add(Get.one(db, 20) + " " + Draft.one(db, 20) + " " + Calls.json(db, "draft", "{`id`: 20}"));
            return String.join("\\n", seen);
            """)
            .build();

    List<String> seen = build.run(dialect).lines().toList();
    assertThat(seen.get(0))
        .isEqualTo(
            "Meta[url=u, hits=[1, 2], seen=null] [{\"meta\":{\"url\":\"u\",\"hits\":[1,2],\"seen\":null}}]");
    assertThat(seen.subList(1, 10)).containsOnly("3120 3120");
    assertThat(seen.subList(10, 12))
        .containsExactly(
            "2020 2020", "Meta[url=v, hits=[], seen=null] Row[draft=null] [{\"draft\":null}]");
    assertThat(new ObjectMapper().readTree(OpenApi.of(build.bundle()).toJson()).findValues("meta"))
        .filteredOn(schema -> schema.has("properties"))
        .hasSize(2)
        .allMatch(schema -> schema.get("required").toString().equals("[\"url\",\"hits\"]"));
  }

  @Test
  void aRecordFiltersByWhatItHasAndStandsInBuiltJson() throws Exception {
    Build build =
        project(
                Dialect.POSTGRESQL,
                "public record Meta(@Nullable String url, @Nullable Long hits) {}",
                "",
                """
        , "find": {"query": "SELECT json_agg(meta) AS metas FROM page WHERE meta @> @filter", "args": {"filter": {"type": "Meta"}}, "nest": {"metas": "json"}}
        """)
            .code(
                "Schema.migrate(db); Add.execute(db, 1, new Meta(\"a\", 1L), null); Add.execute(db, 2, new Meta(\"b\", 2L), null); return Find.one(db, new Meta(\"b\", null));")
            .build();

    assertThat(build.run(Dialect.POSTGRESQL)).isEqualTo("Row[metas=[Meta[url=b, hits=2]]]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      public class Meta {}                             | is not a record
      public record Meta(List<Meta> below) {}          | holds itself
      public record Meta(Map<Long, String> names) {}   | Meta.names holds
      public record Meta(List<Object> things) {}       | Meta.things holds java.lang.Object
      """)
  void aClassWithoutJsonFailsTheBuild(String meta, String message) {
    assertThat(project(Dialect.SQLITE, meta, "", "").build().errors())
        .singleElement()
        .asString()
        .contains("QB131", message);
  }
}
