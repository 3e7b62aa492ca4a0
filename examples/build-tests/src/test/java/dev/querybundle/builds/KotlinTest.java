package dev.querybundle.builds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Kotlin example under kapt. A build is slow, so each one shows several things. */
class KotlinTest {
  private static final String QUERIES = "src/main/resources/db/queries.json";
  private static final String SOURCES = "src/main/kotlin/com/example/shop/";
  private static final String SET_UP =
      "tasks.matching { it.name == \"kaptKotlin\" }.configureEach { inputs.files(\"src/main/resources/db\") }";
  private static final List<String> OUTPUT =
      List.of(
          "Row[id=2, name=Ada, email=ada@example.com]",
          "[null, ada@example.com]",
          "Member(name=Bo, email=null, settings=null)",
          "settings=Settings(theme=dark, fontSize=null, tags=[new]))");

  /** Each overlooks a null. */
  private static final List<String> REFUSED =
      List.of(
          "GetUser.one(db, 1).email.length",
          "Emails.one(db).length",
          "Emails.list(db)[0].length",
          "Emails.stream(db).map { it.length }",
          "AddUser.Params(null, null, null)",
          "AddUser.Params.builder().name(null)",
          "db.transaction { Emails.one(it) }.length");

  private Workspace project;

  @BeforeEach
  void copyTheExample(@TempDir Path temporary) throws IOException {
    project = Workspace.of(Machine.CHECKOUT.resolve("examples/kotlin"), temporary);
  }

  @AfterEach
  void stopDaemons() throws Exception {
    project.stopGradle();
  }

  private Outcome gradle(String task) throws IOException, InterruptedException {
    return project.gradle("-Pkotlin.compiler.execution.strategy=in-process", task);
  }

  private Outcome maven() throws IOException, InterruptedException {
    return project.maven("-Dkotlin.compiler.daemon=false", "compile", "exec:java");
  }

  @Test
  void gradleFollowsEditsAndKotlinChecksNulls() throws Exception {
    assertThat(gradle("run").clean()).contains(OUTPUT);

    project.edit(QUERIES, "id, name, email FROM", "name, email FROM");
    assertThat(gradle("run").clean()).contains("Row[name=Ada, email=");

    project.edit(SOURCES + "Member.kt", "email: String?", "email: String");
    assertThat(gradle("classes").failed())
        .containsOnlyOnce("[QB")
        .contains("Member.email cannot be null");
    project.edit(SOURCES + "Member.kt", "email: String", "email: String?");

    project.edit(
        "build.gradle.kts",
        SET_UP,
        "tasks.compileJava {\n inputs.files(\"src/main/resources/db\")\n}");
    project.write(
        SOURCES + "Nulls.kt",
        "package com.example.shop; fun nulls(db: dev.querybundle.Db) {\n"
            + String.join("\n", REFUSED)
            + "\n}");
    assertThat(gradle("classes").failed())
        .contains("[QB006]", SET_UP)
        .contains(
            IntStream.range(0, REFUSED.size()).mapToObj(i -> "Nulls.kt:" + (i + 2) + ":").toList());
  }

  @Test
  void mavenFollowsEditsAndKotlinInfersEachBody() throws Exception {
    project.edit(SOURCES + "Main.kt", "println(user)", "println(user); bodies(db)");
    project.edit(
        QUERIES, "\"$types\": {", "\"$ids\": true, \"$types\": {\"com.example.shop.Name\": {}, ");
    project.edit(
        QUERIES,
        "\"emails\":",
        """
        "named": {"query": "SELECT id FROM users WHERE name = @name", "args": {"name": {"type": "Name"}},
                  "row": "com.example.shop.Found"},
        "emails":""");
    project.write(
        SOURCES + "Bodies.kt",
        """
        package com.example.shop
        import dev.querybundle.*

        data class Name(val text: String)
        data class Found(val id: UsersId)

        fun bodies(db: Db) {
            val options = TransactionOptions.defaults()
            db.useTransaction { tx -> tx.useTransaction(options) { Emails.list(it) } }
            val failure = runCatching {
                db.transaction {
                    AddUser.one(it, AddUser.Params("Cy", null, null))
                    throw java.io.IOException("undone")
                }
            }
            val size: Int = db.transaction(options) { Emails.list(it) }.size
            val found: Found = db.async { Named.one(it, Name("Ada")) }.get()
            val closed: Boolean = db.withConnection { it.isClosed }
            println("$size $found $closed $failure")
        }
        """);
    assertThat(maven().clean())
        .contains("2 Found(id=UsersId[value=2]) false Failure(java.io.IOException: undone)")
        .contains(OUTPUT.subList(1, OUTPUT.size()));

    project.edit(QUERIES, "id, name, email FROM", "name FROM");
    assertThat(maven().clean()).contains("Row[name=Ada]");
  }
}
