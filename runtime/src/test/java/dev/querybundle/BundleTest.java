package dev.querybundle;

import static dev.querybundle.TestQueries.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.spi.Query;
import dev.querybundle.spi.QueryIndex;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

final class BundleTest {
  private final List<String> loaded = new ArrayList<>();

  private Bundle bundle(String... names) {
    return QueryIndex.of(
        List.of(names),
        name -> {
          loaded.add(name);
          return Query.named(name).build();
        });
  }

  @Test
  void joiningAndNarrowingKeepTheOrderAndLoadOnlyWhatIsAskedFor() {
    Bundle all = Bundle.concat(bundle("b", "a"), bundle("c"));
    Bundle some = all.only("c", "a");

    assertThat(all.names()).containsExactly("b", "a", "c");
    assertThat(some.names()).containsExactly("c", "a");
    assertThat(some.query("c").name()).isEqualTo("c");
    assertThat(loaded).containsExactly("c");
  }

  @Test
  void aQueryThatWasLeftOutCannotBeReached() {
    Bundle some = bundle("a", "b").only("a");

    assertThat(assertFails(ErrorCode.QUERY_NOT_FOUND, () -> some.query("b")).metadata())
        .containsEntry("query_name", "b");
    assertFails(ErrorCode.QUERY_NOT_FOUND, () -> some.only("b"));
  }

  @Test
  void twoQueriesOfOneNameCannotBeJoined() {
    assertThat(
            assertFails(ErrorCode.INVALID_OPTIONS, () -> Bundle.concat(bundle("a"), bundle("a"))))
        .hasMessageEndingWith("named a");
  }

  @Test
  void aClientsNameCannotForgeALineOfTheLog() {
    String name = "a\r\n\u0085\u2028b" + "x".repeat(1000);

    assertThat(assertFails(ErrorCode.QUERY_NOT_FOUND, () -> bundle().query(name)))
        .hasMessageEndingWith("named a????b" + "x".repeat(94));
  }
}
