package dev.querybundle.examples.benchmarks;

import dev.querybundle.Dialect;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.IOException;
import java.sql.SQLException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One way in which an input can be large. */
interface GrowingInput {
  String name();

  /** The larger of the two sizes that are compared: near its limit, where it has one. */
  int largest();

  /**
   * Does the work once, and throws if its outcome is wrong.
   *
   * @param server null for SQLite
   */
  Cost cost(int size, @Nullable ThrowawayPostgres server) throws IOException, SQLException;

  static Dialect dialectOf(@Nullable ThrowawayPostgres server) {
    return server == null ? Dialect.SQLITE : Dialect.POSTGRESQL;
  }

  /** Repeats a text, in which {@code %d} counts from 1 and {@code %p} is the number before. */
  static String each(int count, String format, String separator) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(i -> format.replace("%d", "" + i).replace("%p", "" + (i - 1)))
        .collect(Collectors.joining(separator));
  }
}
