package dev.querybundle.examples.store;

import dev.querybundle.Db;
import dev.querybundle.Like;
import java.util.ArrayList;
import java.util.List;

/** What the store holds and has sold. It only reads. */
final class SalesReport {
  private SalesReport() {}

  static List<String> lines(Db db) {
    List<String> lines = new ArrayList<>();
    Totals.Row totals = Totals.one(db);
    lines.add("Tracks: " + totals.tracks());
    lines.add("Invoices: " + totals.invoices() + ", for " + totals.revenue());

    lines.add("Best sellers:");
    for (BestSellers.Row row : BestSellers.list(db, 3)) {
      lines.add("  " + row.artist() + ": " + row.revenue());
    }

    lines.add("Longest love songs:");
    FindTracks.Params search =
        FindTracks.Params.builder()
            .name(Like.contains("love"))
            .sort(FindTracks.Sort.LENGTH)
            .direction(FindTracks.Direction.DESC)
            .limit(2)
            .build();
    for (Track track : FindTracks.list(db, search)) {
      lines.add("  " + track.name() + ": " + track.length() / 1000 + " s");
    }

    GetInvoice.optional(db, new InvoiceId(1))
        .ifPresent(
            invoice -> {
              lines.add(
                  "First invoice: " + invoice.issued().toLocalDate() + ", for " + invoice.total());
              invoice.lines().forEach(line -> lines.add("  " + line.track() + ": " + line.price()));
            });
    return lines;
  }
}
