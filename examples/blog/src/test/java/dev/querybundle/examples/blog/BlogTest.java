package dev.querybundle.examples.blog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.querybundle.Db;
import dev.querybundle.processor.cli.Cli;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlogTest {
  @Test
  void postsSurviveTheSecondSchemaVersionOnSqlite(@TempDir Path folder) {
    liveThroughBothReleases("jdbc:sqlite:" + folder.resolve("blog.db"));
  }

  @Test
  void postsSurviveTheSecondSchemaVersionOnPostgres() throws Exception {
    assumeTrue(ThrowawayPostgres.isInstalled(), ThrowawayPostgres.HOW_TO_INSTALL);
    try (ThrowawayPostgres server = ThrowawayPostgres.start()) {
      liveThroughBothReleases(server.url("blog"));
    }
  }

  private static void liveThroughBothReleases(String url) {
    assertThat(querybundle(url, "setup --package dev.querybundle.examples.blog.first"))
        .startsWith("0: ");
    try (Db db = Db.open(url)) {
      FirstRelease.writePublishShowAndDelete(db);
      assertThat(Schema.verify(db).toString())
          .contains("0002_slugs/up.sql", "posts.content is missing");
      assertThat(querybundle(url, "migration run --package dev.querybundle.examples.blog"))
          .doesNotStartWith("0: ")
          .contains("fill_slugs");

      assertThat(blog(url, "show"))
          .isEqualTo("Crème brûlée! (/creme-brulee, comments: 1): Burn the sugar.");
      Schema.verify(db).requireFit();
      FirstRelease.assertRefusesTheSecondVersion(db);

      assertThat(querybundle(url, "migration revert --package dev.querybundle.examples.blog"))
          .startsWith("0: ");
      FirstRelease.assertShowsTheKeptPost(db);
    }
    assertThat(blog(url, "write", "Hello, again", "Slugs!"))
        .isEqualTo("Saved the draft hello-again");
    assertThat(blog(url, "publish", "hello-again")).isEqualTo("Published hello-again");
    assertThat(blog(url, "publish", "creme-brulee-2")).isEqualTo("Published creme-brulee-2");
    assertThat(blog(url, "delete", "creme-brulee")).isEqualTo("Deleted creme-brulee");
    assertThat(blog(url, "show").lines())
        .containsExactly(
            "Creme brulee (/creme-brulee-2, comments: 0): A second try.",
            "Hello, again (/hello-again, comments: 0): Slugs!");
  }

  private static String blog(String url, String... command) {
    return Blog.run(url, List.of(command));
  }

  /** Runs the command line in this project's folder, and gives its exit code and output. */
  private static String querybundle(String url, String command) {
    StringWriter output = new StringWriter();
    PrintWriter writer = new PrintWriter(output);
    int code =
        Cli.run(
            List.of(command.split(" ", -1)),
            Map.of("DATABASE_URL", url),
            Path.of(""),
            writer,
            writer);
    return code + ": " + output;
  }
}
