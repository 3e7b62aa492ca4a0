package dev.querybundle.examples.blog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.Db;
import dev.querybundle.examples.blog.first.AddComment;
import dev.querybundle.examples.blog.first.DeletePost;
import dev.querybundle.examples.blog.first.PublishPost;
import dev.querybundle.examples.blog.first.Schema;
import dev.querybundle.examples.blog.first.ShowPosts;
import dev.querybundle.examples.blog.first.WritePost;

/** The test's use of the first release, whose classes have the same names as the second's. */
final class FirstRelease {
  private FirstRelease() {}

  static void writePublishShowAndDelete(Db db) {
    assertThat(Schema.migrate(db)).isEmpty();
    Schema.verify(db).requireFit();
    long kept = WritePost.one(db, "Crème brûlée!", "Burn the sugar.");
    long regretted = WritePost.one(db, "Oops", "Sent too soon.");
    WritePost.one(db, "Creme brulee", "A second try.");
    assertThat(ShowPosts.list(db)).isEmpty();

    PublishPost.executeOne(db, kept);
    PublishPost.executeOne(db, regretted);
    AddComment.executeOne(db, kept, "Tasty.");
    assertThat(ShowPosts.list(db)).hasSize(2);
    DeletePost.executeOne(db, regretted);
    assertShowsTheKeptPost(db);
  }

  static void assertShowsTheKeptPost(Db db) {
    Schema.verify(db).requireFit();
    assertThat(ShowPosts.list(db))
        .extracting(ShowPosts.Row::body)
        .containsExactly("Burn the sugar.");
  }

  static void assertRefusesTheSecondVersion(Db db) {
    assertThatThrownBy(() -> Schema.migrator().acceptingNewer().migrate(db))
        .hasMessageContainingAll("4020", "posts.body is missing", "posts.slug is new");
  }
}
