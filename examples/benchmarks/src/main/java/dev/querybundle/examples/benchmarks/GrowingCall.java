package dev.querybundle.examples.benchmarks;

import static dev.querybundle.examples.benchmarks.GrowingInput.each;

import dev.querybundle.Db;
import dev.querybundle.examples.benchmarks.growing.Queries;
import dev.querybundle.json.JsonTextApi;
import dev.querybundle.testing.ThrowawayPostgres;
import org.jspecify.annotations.Nullable;

/** The ways in which a call through the JSON adapter can be large. Each answer holds the size. */
enum GrowingCall implements GrowingInput {
  CHARACTERS_UNDER_A_PATTERN(5_000_000, "length_of_text"),
  BYTES_OF_A_BLOB(1_900_000, "length_of_blob"),
  VALUES_OF_JSON(500_000, "length_of_json"),
  ITEMS_OF_A_LIST(1_000_000, "last_in_list"),
  UNKNOWN_KEYS(500_000, "last_in_list"),
  NESTED_ROWS(500_000, "children");

  private static final JsonTextApi API = JsonTextApi.of(Queries.BUNDLE);

  private final int largest;
  private final String query;

  GrowingCall(int largest, String query) {
    this.largest = largest;
    this.query = query;
  }

  @Override
  public int largest() {
    return largest;
  }

  @Override
  public Cost cost(int size, @Nullable ThrowawayPostgres server) {
    String params = "{\"last\": " + size + ", \"x\": " + value(size) + "}";
    try (Db db = Db.open(server == null ? "jdbc:sqlite::memory:" : server.url("postgres"))) {
      return Cost.of(
          () -> {
            if (!API.run(db, query, params).data().contains("{\"n\":" + size + "}")) {
              throw new IllegalStateException(this + " gave a wrong answer");
            }
          });
    }
  }

  private String value(int n) {
    return switch (this) {
      case CHARACTERS_UNDER_A_PATTERN -> "\"" + "é".repeat(n) + "\"";
      case BYTES_OF_A_BLOB -> "[" + each(n, "255", ",") + "]";
      case VALUES_OF_JSON -> "[" + each(n, "{\"k%d\": %d.5}", ",") + "]";
      case ITEMS_OF_A_LIST -> "[" + each(n, "%d", ",") + "]";
      case UNKNOWN_KEYS -> "[" + n + "], " + each(n, "\"k%d\": 0", ",");
      case NESTED_ROWS -> "" + n;
    };
  }
}
