package dev.querybundle.processor.write;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.Trial;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class JacksonTest {
  @TempDir Path folder;

  static Stream<Arguments> mappers() {
    return Stream.of(Dialect.values())
        .flatMap(
            dialect ->
                Stream.of("com.fasterxml", "tools")
                    .map(
                        root ->
                            Arguments.of(
                                dialect,
                                "var json = new " + root + ".jackson.databind.ObjectMapper();")));
  }

  private Trial trial(Dialect dialect) throws IOException {
    return new Trial(
            folder,
            dialect,
            "CREATE TABLE task (id bigint NOT NULL PRIMARY KEY, state text NOT NULL, meta jsonb NOT NULL, due date, note text, price numeric(30,2), rank bigint)")
        .then(
            "INSERT INTO task VALUES (1, 'on hold', '{\"a\": [1, 2.5]}', '2024-03-01', 'old', 1.50, NULL)")
        .setting("$edition", "2")
        .setting("$jackson", "true")
        .setting("$ids", "true")
        .setting(
            "$types", "{'p.State': {'columns': ['task.state'], 'labels': ['open', 'on hold']}}")
        .java("State", "enum State { OPEN, ON_HOLD }")
        .query("get", "SELECT * FROM task", "'row': 'Task'")
        .query(
            "nested",
            "SELECT id, due, rank FROM task",
            "'key': 'id', 'nest': {'days': {'key': 'due', 'list': ['due', 'rank']}}")
        .query(
            "change",
            "UPDATE task SET ?[due = @due], ?[meta = @meta], rank = @rank, note = @note WHERE id = @id AND @size > 0 AND @mode <> ''",
            "'args': {'due': {'optional': true, 'nullable': true}, 'rank': {'nullable': true, 'default': 7}, 'size': {'type': 'integer', 'default': 3}, 'note': {'nullable': true}, 'mode': {'enum': ['very fast', 'slow'], 'default': 'slow'}}");
  }

  @ParameterizedTest
  @MethodSource("mappers")
  void rowsGoOutAndComeBack(Dialect dialect, String mapper) throws Exception {
    assertThat(
            trial(dialect)
                .run(
                    mapper
                        + """
        String text = json.writeValueAsString(Get.one(db));
        String nested = json.writeValueAsString(Nested.one(db));
        return String.join("\\n", text, json.readValue(text, Task.class).toString(), nested,
            "" + json.readValue(nested, Nested.Row.class).equals(Nested.one(db)),
            json.writeValueAsString(List.of(new TaskId(4), Change.Mode.VERY_FAST)),
            json.readValue("4", TaskId.class) + " " + json.readValue("\\"very fast\\"", Change.Mode.class));
        """)
                .lines())
        .containsExactly(
            "{\"id\":1,\"state\":\"on hold\",\"meta\":{\"a\": [1, 2.5]},\"due\":\"2024-03-01\",\"note\":\"old\",\"price\":1.50,\"rank\":null}",
            "Task[id=TaskId[value=1], state=ON_HOLD, meta={\"a\":[1,2.5]}, due=2024-03-01, note=old, price=1.50, rank=null]",
            "{\"id\":1,\"days\":[{\"due\":\"2024-03-01\",\"rank\":null}]}",
            "true",
            "[4,\"very fast\"]",
            "TaskId[value=4] VERY_FAST");
  }

  @ParameterizedTest
  @MethodSource("mappers")
  void absenceIsNotNull(Dialect dialect, String mapper) throws Exception {
    assertThat(
            trial(dialect)
                .run(
                    mapper
                        + """
        List<String> seen = new ArrayList<>();
        for (String text : List.of("{'id':1,'note':null}", "{'id':1,'note':'n','due':null,'rank':null,'meta':[true]}",
            "{'note':null}", "{'id':1}", "{'id':1,'note':null,'size':null}")) {
          try {
            Change.Params params = json.readValue(text.replace('\\'', '"'), Change.Params.class);
            Change.executeOne(db, params);
            seen.add(json.writeValueAsString(params).replace("\\"", ""));
          } catch (Exception e) {
            seen.add(((QueryException) e.getCause()).metadata().get("parameter_name"));
          }
        }
        return String.join("\\n", seen);
        """)
                .lines())
        .containsExactly(
            "{rank:7,note:null,id:1,size:3,mode:slow}",
            "{due:null,meta:[true],rank:null,note:n,id:1,size:3,mode:slow}",
            "id",
            "note",
            "size");
  }

  @Test
  void arraysAndUsualTypesKeepTheirShapes() throws Exception {
    assertThat(
            new Trial(
                    folder,
                    Dialect.POSTGRESQL,
                    "CREATE TABLE t (day date PRIMARY KEY, docs jsonb[], grid timestamptz[][] NOT NULL, span interval NOT NULL, s smallint NOT NULL, raw bytea)")
                .setting("$edition", "2")
                .setting("$jackson", "true")
                .setting("$ids", "true")
                .setting(
                    "$types",
                    "{'short': {'databaseTypes': ['smallint']}, 'java.time.OffsetDateTime': {'databaseTypes': ['timestamptz']}}")
                .then(
                    "INSERT INTO t VALUES ('2024-03-01', ARRAY['1'::jsonb, NULL], '{{2024-03-01 10:00Z}}', '1 month', 2, 'a')")
                .query("get", "SELECT * FROM t")
                .run(
                    "var json = new com.fasterxml.jackson.databind.ObjectMapper(); String text = json.writeValueAsString(Get.one(db)); return text.replace('\"', '`') + json.readValue(text, Get.Row.class).equals(Get.one(db)) + json.readValue(json.writeValueAsString(Get.one(db).day()), TId.class);"))
        .isEqualTo(
            "{`day`:`2024-03-01`,`docs`:[1,null],`grid`:[[`2024-03-01T10:00:00Z`]],`span`:`P1M`,`s`:2,`raw`:`YQ==`}trueTId[value=2024-03-01]");
  }

  @Test
  void theAnnotationsMustBeOnTheClassPath() throws Exception {
    Trial trial = trial(Dialect.SQLITE);
    trial.project().classPath(entry -> !entry.contains("jackson"));
    assertThat(trial.build().errors()).singleElement().asString().contains("QB135");
  }
}
