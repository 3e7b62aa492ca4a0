package dev.querybundle.examples.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.ViolationException;
import dev.querybundle.testing.ThrowawayPostgres;
import java.time.LocalDateTime;
import java.util.Set;
import org.junit.jupiter.api.Test;

class StoreTest {
  private static final LocalDateTime NOON = LocalDateTime.of(2026, 3, 1, 12, 0);

  @Test
  void sellsAndReportsOnSqlite() {
    try (Db db = Db.open("jdbc:sqlite::memory:")) {
      sellsAndReports(db);
    }
  }

  @Test
  void sellsAndReportsOnPostgres() throws Exception {
    assumeTrue(ThrowawayPostgres.isInstalled(), ThrowawayPostgres.HOW_TO_INSTALL);
    try (ThrowawayPostgres server = ThrowawayPostgres.start();
        Db db = Db.open(server.newDatabase())) {
      sellsAndReports(db);
    }
  }

  private static void sellsAndReports(Db db) {
    Schema.migrate(db);
    Set<TrackId> tracks = Set.of(new TrackId(1), new TrackId(2), new TrackId(4));
    assertThatThrownBy(() -> Orders.place(db, new CustomerId(99), tracks, NOON))
        .isInstanceOfSatisfying(
            ViolationException.class,
            e -> assertThat(e.errorCode()).isEqualTo(ErrorCode.FOREIGN_KEY_VIOLATION));

    assertThat(Orders.place(db, new CustomerId(1), tracks, NOON)).isEqualTo(new InvoiceId(1));

    assertThat(SalesReport.lines(db))
        .containsExactly(
            "Tracks: 4",
            "Invoices: 1, for 3.77",
            "Best sellers:",
            "  The Left Joins: 2.28",
            "  Null and Void: 1.49",
            "Longest love songs:",
            "  Coalesce My Love: 312 s",
            "  Love at First Row: 254 s",
            "First invoice: 2026-03-01, for 3.77",
            "  No Match for You: 0.99",
            "  Love at First Row: 1.29",
            "  Coalesce My Love: 1.49");
  }
}
