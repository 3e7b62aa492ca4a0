package dev.querybundle.processor.lex;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Characters that come with SQL pasted from a web page or a word processor. */
class LookAlikesTest {
  private static final String SCHEMA =
      "CREATE TABLE t (a int, done boolean, \"in\u00A0stock\" int);";

  /** Each statement, and how its error starts. */
  private static final Map<String, String> PASTED =
      Map.ofEntries(
          Map.entry("DELETE FROM t WHERE\u00A0done", "20: U+00A0 NO-BREAK SPACE is not a space"),
          Map.entry("DELETE FROM t WHERE a = @a\u202FAND done", "27: U+202F NARROW NO-BREAK SPACE"),
          Map.entry("\u200BDELETE FROM t", "1: U+200B ZERO WIDTH SPACE cannot be seen"),
          Map.entry("SELECT a\u200D FROM t", "9: U+200D ZERO WIDTH JOINER"),
          Map.entry("SELECT a FROM t\u2028LIMIT 1", "16: U+2028 LINE SEPARATOR"),
          Map.entry("SELECT a FROM t\u001A", "16: U+001A SUBSTITUTE"),
          Map.entry("SELECT ‘é’", "8: U+2018 LEFT SINGLE QUOTATION MARK is not ' to SQL"),
          Map.entry("SELECT a AS “b” FROM t", "13: U+201C LEFT DOUBLE QUOTATION MARK"),
          Map.entry("SELECT a –1 FROM t", "10: U+2013 EN DASH is not - to SQL"),
          Map.entry("SELECT a AS 数，done FROM t", "14: U+FF0C FULLWIDTH COMMA"),
          Map.entry("SELECT abs（a） FROM t", "11: U+FF08 FULLWIDTH LEFT PARENTHESIS"),
          Map.entry(
              "DELETE FROM t WHERE a≥5", "22: U+2265 GREATER-THAN OR EQUAL TO is not >= to SQL"));

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"SQLITE, true", "SQLITE, false", "POSTGRESQL, true", "POSTGRESQL, false"})
  void anErrorNamesTheCharacterAtItsPlace(Dialect dialect, boolean withSchema) {
    List<String> statements = List.copyOf(PASTED.keySet());
    Project project = withSchema ? new Project(folder).schema(SCHEMA) : new Project(folder);
    StringJoiner bundle = new StringJoiner(", ", "{", "}");
    for (int i = 0; i < statements.size(); i++) {
      project.file(i + ".sql", statements.get(i));
      bundle.add("\"q" + i + "\": {\"file\": \"" + i + ".sql\"}");
    }

    List<String> errors = project.bundle(bundle.toString()).on(dialect).build().errors();

    assertThat(errors).hasSameSizeAs(statements);
    for (int i = 0; i < statements.size(); i++) {
      String start =
          i + ".sql:1:" + PASTED.get(statements.get(i)).replace(": ", ": [QB203] q" + i + ": ");
      assertThat(errors).anySatisfy(error -> assertThat(error).startsWith(start));
    }
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void namesInAnyScriptAndAllQuotedTextAreLeftAlone(Dialect dialect) throws Exception {
    Build build =
        new Project(folder)
            .bundle("{\"q\": {\"file\": \"q.sql\", \"returns\": [\"n\"], \"scalar\": true}}")
            .file(
                "q.sql",
                """
                SELECT größe + 金額（税込） + aujourd’hui + می\u200Cشود + col·lecció + prix_€ + "a\u00A0–b" -- “x”
                  + length('‘\u00A0’') /* \u200B */ AS n, 0 AS w×h
                FROM (SELECT 1 AS größe, 1 AS 金額（税込）, 1 AS aujourd’hui, 1 AS می\u200Cشود, 1 AS col·lecció,
                  1 AS prix_€, 1 AS "a\u00A0–b") t
                """)
            .on(dialect)
            .code("return Q.one(db);")
            .build();

    assertThat(build.run(dialect)).isEqualTo("10");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aNameThatTheSchemaHasIsNoMistake(Dialect dialect) throws Exception {
    Build build =
        new Project(folder)
            .schema(SCHEMA)
            .bundle("{\"q\": {\"query\": \"SELECT in\u00A0stock AS n FROM t\"}}")
            .on(dialect)
            .build();

    assertThat(build.components("Q.Row")).isEqualTo("Long? n");
  }

  @Test
  void sqliteTakesAByteOrderMarkBeforeAWordForASpace() throws Exception {
    Build build =
        new Project(folder)
            .bundle("{\"q\": {\"query\": \"\uFEFFSELECT \uFEFF7 AS n\", \"returns\": [\"n\"]}}")
            .code("return Q.one(db).n();")
            .build();

    assertThat(build.run(Dialect.SQLITE)).isEqualTo("7");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aRefusedScriptNamesTheCharacter(Dialect dialect) {
    Build build =
        new Project(folder)
            .schema(SCHEMA + "\nCREATE\u00A0TABLE u (a int);")
            .bundle("{}")
            .on(dialect)
            .build();

    assertThat(build.errors())
        .singleElement()
        .asString()
        .contains("[QB301]", "at schema.sql:2:7 U+00A0 NO-BREAK SPACE");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void soDoesOneThatFailsForANameDefinedWithIt(Dialect dialect) {
    Build build =
        new Project(folder)
            .schema("CREATE TABLE t (\u00A0a int); CREATE INDEX i ON t (a); SELECT ‘later’;")
            .bundle("{}")
            .on(dialect)
            .build();

    assertThat(build.errors()).singleElement().asString().contains("at schema.sql:1:17 U+00A0");
  }

  @Test
  void aMessageShowsWhatCannotBeSeenInAName() {
    Build build =
        new Project(folder)
            .schema("CREATE TABLE t (\u00A0grams int);")
            .bundle("{\"q\": {\"query\": \"SELECT grams FROM t\"}}")
            .build();

    assertThat(build.errors())
        .singleElement()
        .asString()
        .contains("did you mean \"<U+00A0>grams\"?");
  }
}
