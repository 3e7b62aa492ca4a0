package dev.querybundle.examples.tags;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.examples.Databases;
import dev.querybundle.examples.orders.Email;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArraysTest {
  @Test
  void arraysGoInAndComeOut() throws Exception {
    try (Db db = Databases.open(Dialect.POSTGRESQL)) {
      Schema.migrate(db);
      Email author = new Email("ann@example.com");
      AddPost.execute(
          db, new AddPost.Params(1, Mood.VERY_BUSY, List.of("java", "a \"b\", c"), author));
      AddPost.execute(db, new AddPost.Params(2, Mood.CALM, List.of("java"), null));

      List<Tagged.Row> posts = Tagged.list(db, List.of("java", "sql"), List.of(Mood.VERY_BUSY));

      assertThat(posts).containsExactly(new Tagged.Row(1, List.of("java", "a \"b\", c"), author));
    }
  }
}
