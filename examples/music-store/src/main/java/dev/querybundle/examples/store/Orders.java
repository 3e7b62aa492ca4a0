package dev.querybundle.examples.store;

import dev.querybundle.Db;
import dev.querybundle.TransactionOptions;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Set;

/** Takes orders. */
final class Orders {
  // Two orders at once would pick the same invoice number; the loser is run again.
  private static final TransactionOptions ONE_AT_A_TIME =
      TransactionOptions.defaults()
          .isolation(TransactionOptions.Isolation.SERIALIZABLE)
          .retries(10);

  private Orders() {}

  /** Sells one copy of each track at today's price: all of them or none. */
  static InvoiceId place(Db db, CustomerId customer, Set<TrackId> wanted, LocalDateTime now) {
    return db.transaction(
        ONE_AT_A_TIME,
        tx -> {
          List<Track> tracks = GetTracks.list(tx, List.copyOf(wanted));
          if (tracks.size() < wanted.size()) {
            throw new IllegalArgumentException("The store lacks some of " + wanted);
          }
          BigDecimal total =
              tracks.stream().map(Track::price).reduce(BigDecimal.ZERO, BigDecimal::add);
          InvoiceId invoice = AddInvoice.one(tx, customer, now, total);
          AddLine.batch(
              tx,
              tracks.stream()
                  .map(track -> new AddLine.Params(invoice, track.id(), track.price()))
                  .toList());
          return invoice;
        });
  }
}
