package dev.querybundle.examples.blog;

import dev.querybundle.Db;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** A post's name in a URL. SQL cannot strip accents, so the migration leaves that to Java. */
final class Slugs {
  private Slugs() {}

  static String of(String title) {
    String slug =
        Normalizer.normalize(title, Normalizer.Form.NFD)
            .replaceAll("\\p{M}", "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^\\p{L}\\p{N}]+", "-")
            .replaceAll("^-|-$", "");
    return slug.isEmpty() ? "post" : slug;
  }

  /** The data step: gives each post of the first release a slug of its own. */
  static void fill(Db db) {
    Set<String> taken = new HashSet<>();
    for (PostsWithoutSlug.Row post : PostsWithoutSlug.list(db)) {
      String slug = of(post.title());
      for (int number = 2; !taken.add(slug); number++) {
        slug = of(post.title()) + "-" + number;
      }
      SetSlug.executeOne(db, slug, post.id());
    }
  }
}
