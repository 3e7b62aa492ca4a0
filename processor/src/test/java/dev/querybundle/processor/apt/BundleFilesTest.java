package dev.querybundle.processor.apt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BundleFilesTest {
  private static final String BUNDLE =
      """
      // größe
      {
      \t"one": {"file": "sql/one.sql", "returns": {"s": "string"},},
      }
      """;
  private static final String SQL = "SELECT 'größe\n🍯' AS s -- last\n";

  @TempDir Path folder;

  @Test
  void anErrorShowsItsLineUnderACaret() {
    Build build =
        new Project(folder)
            .schema("CREATE TABLE users (id INTEGER PRIMARY KEY, name TEXT);")
            .bundle(
                """
                {
                  "get_user": {
                    "query": "SELECT id, nmae FROM users WHERE id = @user_id"
                  }
                }
                """)
            .build();

    assertThat(build.errors()).hasSize(1);
    List<String> lines = build.errors().get(0).lines().toList();
    assertThat(lines.get(0))
        .isEqualTo(
            "queries.json:3:26: [QB201] get_user: no column \"nmae\" in users; did you mean \"name\"?");
    assertThat(lines.get(2).indexOf('^')).isEqualTo(lines.get(1).indexOf("nmae"));
  }

  @Test
  void allErrorsComeAtOnceEachInItsOwnFile() {
    Build build =
        new Project(folder)
            .paths("db")
            .file("db/a.json", "{\"a\": {\"file\": \"a.sql\"},\n\"b\": {}}")
            .file("db/a.sql", "DELETE\n  FORM t")
            .file(
                "db/more/b.json", "{\"c\": {\"query\": [\"SELECT 1\",\n\"WHERE ?\"]},\n\"a\": {}}")
            .build();

    assertThat(build.errors().stream().map(error -> error.substring(0, error.indexOf(']') + 1)))
        .containsExactly(
            "db/a.json:2:1: [QB105]",
            "db/a.sql:2:3: [QB203]",
            "db/more/b.json:2:8: [QB152]",
            "db/more/b.json:3:1: [QB103]");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false"})
  void filesAsWindowsSavesThemGiveTheSameClass(String charset, boolean byteOrderMark)
      throws IOException {
    UnaryOperator<String> windows =
        text -> (byteOrderMark ? "\uFEFF" : "") + text.replace("\n", "\r\n");
    String clean =
        new Project(folder).bundle(BUNDLE).file("sql/one.sql", SQL).build().source("One");

    Build saved =
        new Project(folder)
            .file("queries.json", windows.apply(BUNDLE).getBytes(Charset.forName(charset)))
            .file("sql/one.sql", windows.apply(SQL).getBytes(Charset.forName(charset)))
            .build();

    assertThat(saved.source("One")).isEqualTo(clean);
  }

  @Test
  void aLegacyCodePageIsNamedNotGuessed() {
    Build build =
        new Project(folder)
            .file("queries.json", BUNDLE.getBytes(Charset.forName("windows-1252")))
            .build();

    assertThat(build.errors())
        .singleElement()
        .asString()
        .startsWith("queries.json:1:6: [QB003]")
        .contains("0xF6", "UTF-8");
  }

  @Test
  void aFolderGivesItsBundlesAndNoStrayFile() throws Exception {
    Project project = new Project(folder).paths("db", "db/a.json");
    project
        .file("db/a.json", "{\"a\": {\"query\": \"DELETE FROM t\"}}")
        .file("db/B.JSON", "{\"b\": {\"query\": \"DELETE FROM t\"}}");
    for (String stray :
        List.of(".#a.json", "._a.json", "a.json~", "a.json.bak", "p.analysis.json", "notes.txt")) {
      project.file("db/" + stray, "not JSON");
    }

    assertThat(project.build().bundle().names()).containsExactly("b", "a");
  }

  @Test
  void aFileThatNotepadEndedWithTxtIsNamed() {
    Build build =
        new Project(folder)
            .paths("db")
            .schemaPath("schema")
            .file("db/a.json", "{}")
            .file("db/b.json.txt", "{}")
            .file("schema/V1__t.sql.TXT", "CREATE TABLE t (a INT);")
            .build();

    assertThat(build.succeeded().warnings())
        .map(warning -> warning.substring(0, warning.indexOf(']') + 1))
        .containsExactly("db/b.json.txt:1:1: [QB008]", "schema/V1__t.sql.TXT:1:1: [QB008]");
  }

  @Test
  void aMissingFileListsThePlacesTried() {
    assertThat(new Project(folder).paths("db/none.json").build().errors())
        .singleElement()
        .asString()
        .contains("[QB001]", folder.resolve("db/none.json").toString());
  }

  @Test
  void aClassThatTheUserAlreadyHasIsOurError() {
    Build build =
        new Project(folder)
            .bundle("{\"a\": {\"query\": \"DELETE FROM t\"}}")
            .java("A", "class A {}")
            .build();

    assertThat(build.errors()).singleElement().asString().contains("[QB007]", "p.A");
  }
}
