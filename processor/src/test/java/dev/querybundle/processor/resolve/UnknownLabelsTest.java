package dev.querybundle.processor.resolve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.Trial;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnknownLabelsTest {
  private static final String SCHEMA =
      "CREATE TYPE mood AS ENUM ('ok', 'sad'); CREATE TYPE size AS ENUM ('unknown', 'big');"
          + " CREATE TABLE post (id bigint PRIMARY KEY, mood mood NOT NULL, past mood[], size size)";

  private static final String FAILURE =
      """
      java.util.function.Function<java.util.concurrent.Callable<?>, String> failure = call -> {
        try {
          return "gave " + call.call();
        } catch (Exception e) {
          Throwable cause = e;
          while (!(cause instanceof QueryException)) {
            cause = cause.getCause();
          }
          return ((QueryException) cause).errorCode().name();
        }
      };
      """;

  @TempDir Path folder;

  private Trial grown() {
    return new Trial(folder, Dialect.POSTGRESQL, SCHEMA)
        .then(
            "ALTER TYPE mood ADD VALUE 'new'; ALTER TYPE mood ADD VALUE 'UNKNOWN'; ALTER TYPE size ADD VALUE 'vast'; COMMIT")
        .then(
            "INSERT INTO post VALUES (1, 'ok', NULL, 'unknown'), (2, 'new', '{sad,new}', 'vast'), (3, 'UNKNOWN', '{}', NULL)");
  }

  @Test
  void anUnknownLabelIsReadEverywhereAndNeverWritten() throws Exception {
    assertThat(
            grown()
                .setting("$edition", "2")
                .setting("$unknown", "true")
                .setting("$jackson", "true")
                .query("all", "SELECT * FROM post ORDER BY id")
                .query(
                    "text", "SELECT mood FROM post WHERE id = 2", "'returns': {'mood': 'string'}")
                .query(
                    "by_mood",
                    "SELECT mood, id, size FROM post ORDER BY id",
                    "'key': 'mood', 'nest': {'posts': {'key': 'id', 'list': ['id', 'size']}}")
                .query(
                    "built",
                    "SELECT json_agg(json_build_object('mood', mood, 'past', past)) AS posts FROM post WHERE id = 2",
                    "'nest': {'posts': 'json'}")
                .query("touch", "UPDATE post SET id = id WHERE id = @id RETURNING mood")
                .query(
                    "put", "UPDATE post SET mood = @mood, past = @past, size = @size WHERE id = 1")
                .query("among", "SELECT id FROM post WHERE mood IN :[moods]")
                .query("pairs", "SELECT id FROM post WHERE (id, mood) IN :[items]")
                .run(
                    FAILURE
                        + """
        var json = new com.fasterxml.jackson.databind.ObjectMapper();
        List<Object> seen = new java.util.ArrayList<>();
        seen.add(All.list(db));
        try (var rows = All.stream(db)) {
          seen.add(rows.toList().equals(All.list(db)));
        }
        Pipeline pipeline = db.pipeline();
        var piped = pipeline.list(All.call());
        pipeline.run();
        seen.add(piped.get().equals(All.list(db)));
        seen.add(dev.querybundle.json.OpenApi.of(Queries.BUNDLE).toJson().replaceAll("\\\\s", "").contains("\\"x-extensible-enum\\":[\\"ok\\",\\"sad\\"]"));
        seen.add(Text.one(db).mood());
        seen.add(ByMood.list(db).stream().map(row -> row.mood() + " " + row.posts().get(0).size()).toList());
        seen.add(Built.one(db).posts().get(0).mood() + " " + Built.one(db).posts().get(0).past());
        seen.add(Touch.batch(db, List.of(new Touch.Params(1), new Touch.Params(2))));
        seen.add(json.writeValueAsString(All.list(db).get(1)));
        seen.add(dev.querybundle.json.JsonApi.of(Queries.BUNDLE).run(db, "all", json.createObjectNode()).data().get(1));
        seen.add(Put.execute(db, Mood.SAD, List.of(Mood.OK), Size.UNKNOWN));
        seen.add(java.util.stream.Stream.<java.util.concurrent.Callable<?>>of(
            () -> new Put.Params(Mood.UNKNOWN, List.of(), Size.BIG),
            () -> new Put.Params(Mood.OK, List.of(Mood.UNKNOWN), Size.BIG),
            () -> new Put.Params(Mood.OK, List.of(), Size.UNKNOWN_),
            () -> new Among.Params(List.of(Mood.OK, Mood.UNKNOWN)),
            () -> new Pairs.Params(List.of(new Pairs.Items(1, Mood.UNKNOWN))),
            () -> Mood.of("nonsense"),
            () -> Mood.of(Mood.UNKNOWN.value()),
            () -> json.readValue("\\"UNKNOWN\\"", Mood.class),
            () -> json.readValue("{\\"id\\": 1, \\"mood\\": \\"new\\"}", All.Row.class))
            .map(failure).distinct().toList());
        seen.add(Schema.verify(db).differences().stream().filter(each -> each.toString().contains("values")).count());
        return seen.stream().map(String::valueOf).collect(java.util.stream.Collectors.joining("\\n"));
        """)
                .lines())
        .containsExactly(
            "[Row[id=1, mood=OK, past=null, size=UNKNOWN], Row[id=2, mood=UNKNOWN, past=[SAD, UNKNOWN], size=UNKNOWN_], Row[id=3, mood=UNKNOWN, past=[], size=null]]",
            "true",
            "true",
            "true",
            "new",
            "[OK UNKNOWN, UNKNOWN UNKNOWN_, UNKNOWN null]",
            "UNKNOWN [SAD, UNKNOWN]",
            "[Row[mood=OK], Row[mood=UNKNOWN]]",
            "{\"id\":2,\"mood\":\"UNKNOWN\",\"past\":[\"sad\",\"UNKNOWN\"],\"size\":\"UNKNOWN_\"}",
            "{\"id\":2,\"mood\":\"new\",\"past\":[\"sad\",\"new\"],\"size\":\"vast\"}",
            "1",
            "[PARAMETER_TYPE_MISMATCH]",
            "0");
  }

  @Test
  void theUsersOwnEnumStaysClosed() throws Exception {
    assertThat(
            grown()
                .setting("$unknown", "true")
                .setting("$types", "{'p.Feeling': {'databaseTypes': ['mood']}}")
                .java("Feeling", "enum Feeling { OK, SAD }")
                .query("all", "SELECT * FROM post")
                .run(
                    FAILURE
                        + "return failure.apply(() -> All.list(db)) + Schema.verify(db).differences();"))
        .contains("MISMATCH", "post.mood has the values")
        .doesNotContain("post.size");
  }

  private Trial sharing(boolean open) throws IOException {
    Trial trial =
        grown()
            .setting("$shares", "'core'")
            .query("get", "SELECT mood FROM post WHERE id = 2")
            .query("put", "UPDATE post SET mood = @mood");
    trial
        .project()
        .file(
            "core.json",
            "{\"$unknown\": " + open + ", \"all\": {\"query\": \"SELECT * FROM post\"}}")
        .source(
            "core.package-info",
            "@dev.querybundle.QueryBundle(value = \"core.json\", schema = \"schema.sql\", dialect = dev.querybundle.Dialect.POSTGRESQL) package core;");
    return trial;
  }

  @Test
  void aSharedEnumBringsItsUnknownConstant() throws Exception {
    assertThat(
            sharing(true)
                .run(
                    FAILURE
                        + "return Get.one(db).mood() + \" \" + failure.apply(() -> new Put.Params(core.Mood.UNKNOWN));"))
        .isEqualTo("UNKNOWN PARAMETER_TYPE_MISMATCH");
  }

  @Test
  void aSharedEnumWithoutOneIsRefused() throws Exception {
    assertThat(sharing(false).setting("$unknown", "true").build().errors())
        .isNotEmpty()
        .allMatch(error -> error.contains("QB137") && error.contains("$unknown"));
  }
}
