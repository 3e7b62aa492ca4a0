package dev.querybundle.examples.benchmarks;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.querybundle.examples.benchmarks.contenders.Contender;
import dev.querybundle.examples.benchmarks.shop.Shop;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Checks, before anything is timed, that the contenders give and store the same values. */
final class Agreement {
  /** Enough for pgjdbc to turn to binary transfer, which it does on a statement's sixth run. */
  private static final int CALLS = 8;

  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

  private Agreement() {}

  /** Throws if a contender differs from ordinary JDBC. */
  static void check(Database database, Workload workload, List<Contender> contenders)
      throws SQLException, IOException {
    List<Object> expected = outcome(database, workload, Contender.JDBC);
    for (Contender contender : contenders) {
      if (!outcome(database, workload, contender).equals(expected)) {
        throw new IllegalStateException(
            contender.title() + " differs from ordinary JDBC on: " + workload.title());
      }
    }
  }

  private static List<Object> outcome(Database database, Workload workload, Contender contender)
      throws SQLException, IOException {
    List<Object> outcome = new ArrayList<>();
    Inputs inputs = new Inputs(0);
    try (Connection observer = database.connect();
        Shop shop = contender.open(database.url(), workload.access())) {
      database.clear(observer, workload);
      for (int call = 0; call < (workload.isBulk() ? 1 : CALLS); call++) {
        Object result = workload.call(shop, inputs);
        outcome.add(
            result instanceof ByteArrayOutputStream bytes
                ? JSON.readTree(bytes.toByteArray())
                : result);
      }
      if (workload == Workload.READERS) {
        outcome.add(shop.place(inputs.order()));
      }
      outcome.add(Database.written(observer));
    }
    return outcome;
  }
}
