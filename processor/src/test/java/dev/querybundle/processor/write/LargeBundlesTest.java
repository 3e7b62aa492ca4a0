package dev.querybundle.processor.write;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Bundle;
import dev.querybundle.Dialect;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LargeBundlesTest {
  @TempDir Path folder;

  private static String each(int count, String format) {
    return IntStream.range(0, count)
        .mapToObj(i -> format.replace("%", String.valueOf(i)))
        .collect(Collectors.joining(","));
  }

  private Project query(String sql, String keys) {
    return new Project(folder).bundle("{\"q\": {\"query\": \"" + sql + "\", " + keys + "}}");
  }

  @Test
  void veryLongSqlRuns() throws Exception {
    Build build =
        query("SELECT length('" + "蜜".repeat(300_000) + "') AS n", "\"returns\": [\"n\"]")
            .code("return Q.one(db);")
            .build();

    assertThat(build.run(Dialect.SQLITE)).isEqualTo("Row[n=300000]");
  }

  @Test
  void anEnumOfTwoThousandValuesRuns() throws Exception {
    Build build =
        query(
                "SELECT @v AS v",
                "\"returns\": [\"v\"], \"args\": {\"v\": {\"enum\": ["
                    + each(2000, "\"v%\"")
                    + "]}}")
            .code("return Q.one(db, Q.V.of(\"v1999\"));")
            .build();

    assertThat(build.run(Dialect.SQLITE)).isEqualTo("Row[v=v1999]");
  }

  @Test
  void anEnumValueTooLongForANameGetsANumber() throws Exception {
    Build build =
        query(
                "SELECT length(@v) AS n",
                "\"returns\": [\"n\"], \"args\": {\"v\": {\"enum\": [\""
                    + "a".repeat(70_000)
                    + "\"]}}")
            .code("return Q.one(db, Q.V.VALUE_1);")
            .build();
    assertThat(build.run(Dialect.SQLITE)).isEqualTo("Row[n=70000]");
  }

  @Test
  void largeEnumsOfTheSchemaMayStandInManyColumnsAndParameters() throws Exception {
    Build build =
        query(
                "INSERT INTO t VALUES (" + each(6, "@p%") + ") RETURNING " + each(6, "c%"),
                "\"args\": {}")
            .schema(
                "CREATE TYPE zone AS ENUM ("
                    + each(2000, "'z%'")
                    + ", '', E' two\\nlines ');"
                    + "CREATE TYPE unused AS ENUM ("
                    + each(9000, "'u%'")
                    + ", ' ', '');"
                    + "CREATE TABLE t ("
                    + each(6, "c% zone")
                    + ", other unused);")
            .on(Dialect.POSTGRESQL)
            .code(
                "Schema.migrate(db); Schema.verify(db).requireFit();"
                    + " return Q.one(db, new Q.Params(Zone.of(\"\"), Zone.TWO_LINES, Zone.Z1999, null, null, null));")
            .build();
    assertThat(build.run(Dialect.POSTGRESQL))
        .isEqualTo("Row[c0=VALUE_2001, c1=TWO_LINES, c2=Z1999, c3=null, c4=null, c5=null]");
  }

  @Test
  void dataStepsCompileUpToTheirLimit() {
    String step = "-- querybundle:step s%\n";
    query("SELECT 1 AS n", "\"args\": {}")
        .schema(each(2000, step).replace(",", ""))
        .build()
        .succeeded();
  }

  @Test
  void aMessageCutsANameThatWouldBuryIt() {
    String name = "n".repeat(40_000);
    String bundle =
        "{\"%s\": {\"query\": \"SELECT 1\"}, \"q\": {\"query\": \"SELECT @%s\"}}"
            .formatted(name, name);
    assertThat(new Project(folder).bundle(bundle).build().errors())
        .hasSize(2)
        .allSatisfy(error -> assertThat(error).contains("letters and digits").hasSizeLessThan(700));
  }

  @Test
  void theWidestRecordsThatJavaAllowsCompile() throws Exception {
    Build build =
        query(
                "SELECT " + each(254, "@p% AS c%"),
                "\"returns\": ["
                    + each(254, "\"c%\"")
                    + "], \"args\": {"
                    + each(254, "\"p%\": {\"range\": [0, 9], \"default\": \"%\"}")
                    + "}")
            .code("return Q.one(db, Q.Params.builder().build()).c253();")
            .build();

    assertThat(build.run(Dialect.SQLITE)).isEqualTo("253");
  }

  @Test
  void theMostValuesFragmentsAndColumnsCompileTogetherForBothDialects() throws Exception {
    String sql =
        "SELECT "
            + each(250, "% AS c%")
            + " WHERE true "
            + (each(250, "?[AND 'v0' = @p%]") + each(740, "?[AND 'v1' <> @p0]")).replace(',', ' ');
    String entry =
        "\"p%\": {\"optional\": true, \"range\": [1, 9], \"enum\": [" + each(12, "\"v%\"") + "]}";
    Build build =
        query(
                sql,
                "\"returns\": [" + each(250, "\"c%\"") + "], \"args\": {" + each(250, entry) + "}")
            .on(Dialect.values())
            .code("return Q.one(db, Q.Params.builder().p0(Q.P0.V0).build()).c249();")
            .build();
    for (Dialect dialect : Dialect.values()) {
      assertThat(build.run(dialect)).isEqualTo("249");
    }
  }

  @Test
  void aWideInsertMayLeaveOutAnyOrAllOfItsValues() throws Exception {
    Build build =
        query(
                "INSERT INTO t ("
                    + each(40, "c%")
                    + ") VALUES ("
                    + each(40, "@c%")
                    + ") RETURNING c39",
                "\"scalar\": true, \"args\": {" + each(40, "\"c%\": {\"optional\": true}") + "}")
            .schema("CREATE TABLE t (" + each(40, "c% TEXT DEFAULT 'none'") + ");")
            .code(
                "Schema.migrate(db); return Q.one(db, Q.Params.builder().build())"
                    + " + Q.one(db, Q.Params.builder().c39(\" one\").build());")
            .build();
    assertThat(build.run(Dialect.SQLITE)).isEqualTo("none one");
  }

  @Test
  void whatIsTooDeepForPostgresIsPastALimit() {
    Project project =
        query("SELECT 1" + "+id".repeat(100_000) + " AS n FROM t", "\"args\": {}")
            .schema("CREATE TABLE t (id int);")
            .on(Dialect.POSTGRESQL);
    assertThat(project.build().errors())
        .singleElement()
        .asString()
        .contains("[QB004]", "stack depth");
  }

  @Test
  void thousandsOfJoinsAreRefusedBeforeThePlannerSeesThem() {
    Project project =
        query(
                "SELECT t.id FROM t " + each(3000, "LEFT JOIN t t% USING (id)").replace(',', ' '),
                "\"args\": {}")
            .schema("CREATE TABLE t (id int PRIMARY KEY);")
            .on(Dialect.POSTGRESQL);
    assertThat(project.build().errors()).singleElement().asString().contains("[QB004]", "joins");
  }

  @Test
  void theJoinsOfSeparateSelectsDoNotAddUp() {
    query(
            each(150, "SELECT % AS n FROM t JOIN t a USING (id) JOIN t b USING (id)")
                .replace(",", " UNION ALL "),
            "\"args\": {}")
        .schema("CREATE TABLE t (id int PRIMARY KEY);")
        .on(Dialect.POSTGRESQL)
        .build()
        .succeeded();
  }

  @Test
  void theLongestEnumifAllowedCompiles() throws Exception {
    Build build =
        query(
                "SELECT @v AS v",
                "\"returns\": [\"v\"], \"args\": {\"v\": {\"enumif\": {\"k\": {"
                    + each(330, "\"k%\": [\"v%\"]")
                    + "}}}}")
            .code("return Q.one(db, new Q.Params(Q.V.V329, \"k329\"));")
            .build();

    assertThat(build.run(Dialect.SQLITE)).isEqualTo("Row[v=v329]");
  }

  @Test
  void hundredsOfQueriesAreFoundByName() throws Exception {
    Bundle bundle =
        new Project(folder)
            .bundle("{" + each(501, "\"q%\": {\"query\": \"DELETE FROM t\"}") + "}")
            .build()
            .bundle();

    assertThat(bundle.names()).hasSize(501);
    assertThat(bundle.query("q500").name()).isEqualTo("q500");
  }

  @Test
  void whatJavacCouldNotTakeIsOurOwnError() {
    List<Supplier<Project>> tooLarge =
        List.of(
            () -> query("SELECT 1", "\"returns\": [" + each(300, "\"c%\"") + "]"),
            () -> query("SELECT 1", "\"returns\": {" + each(128, "\"c%\": \"integer\"") + "}"),
            () ->
                query(
                    "SELECT 1", "\"returns\": [" + each(250, "\"" + "蜜".repeat(150) + "%\"") + "]"),
            () -> query("SELECT " + each(300, "@p%"), "\"args\": {}"),
            () -> query("SELECT " + each(1001, "@p"), "\"args\": {}"),
            () ->
                query("SELECT @v", "\"args\": {\"v\": {\"enum\": [" + each(2600, "\"v%\"") + "]}}"),
            () ->
                query(
                    "SELECT @v",
                    "\"args\": {\"v\": {\"type\": \"integer\", \"enum\": ["
                        + each(9000, "%")
                        + "]}}"),
            () -> query("SELECT '" + "x".repeat(1_000_000) + "'", "\"args\": {}"),
            () -> query("SELECT 1", "\"args\": " + "[".repeat(100_000)),
            () ->
                query("SELECT 1 AS n", "\"args\": {}")
                    .schema(each(2001, "-- querybundle:step s%\n").replace(",", "")));

    for (Supplier<Project> project : tooLarge) {
      assertThat(project.get().build().errors())
          .singleElement()
          .asString()
          .contains("[QB004]")
          .hasSizeLessThan(700);
    }
  }
}
