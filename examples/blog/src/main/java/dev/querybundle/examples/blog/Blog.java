package dev.querybundle.examples.blog;

import dev.querybundle.Db;
import java.util.List;
import java.util.stream.Collectors;

/** Writes, publishes, shows and deletes posts. */
public final class Blog {
  private static final String USAGE =
      "usage: Blog JDBC_URL (write TITLE CONTENT | publish SLUG | show | delete SLUG)";

  private Blog() {}

  /** Runs one command on the database at a JDBC URL. */
  public static void main(String[] arguments) {
    List<String> words = List.of(arguments);
    System.out.println(
        words.size() < 2 ? USAGE : run(words.get(0), words.subList(1, words.size())));
  }

  static String run(String url, List<String> command) {
    try (Db db = Db.open(url)) {
      Schema.migrate(db, Slugs::fill);
      return switch (command.get(0)) {
        case "write" -> command.size() == 3 ? write(db, command.get(1), command.get(2)) : USAGE;
        case "publish" -> command.size() == 2 ? publish(db, command.get(1)) : USAGE;
        case "show" -> show(db);
        case "delete" -> command.size() == 2 ? delete(db, command.get(1)) : USAGE;
        default -> USAGE;
      };
    }
  }

  private static String write(Db db, String title, String content) {
    String slug = Slugs.of(title);
    WritePost.executeOne(
        db, WritePost.Params.builder().slug(slug).title(title).content(content).build());
    return "Saved the draft " + slug;
  }

  private static String publish(Db db, String slug) {
    return (PublishPost.execute(db, slug) == 1 ? "Published " : "No post is named ") + slug;
  }

  private static String delete(Db db, String slug) {
    return (DeletePost.execute(db, slug) == 1 ? "Deleted " : "No post is named ") + slug;
  }

  private static String show(Db db) {
    return ShowPosts.list(db).stream()
        .map(
            post ->
                "%s (/%s, comments: %s): %s"
                    .formatted(post.title(), post.slug(), post.comments(), post.content()))
        .collect(Collectors.joining("\n"));
  }
}
