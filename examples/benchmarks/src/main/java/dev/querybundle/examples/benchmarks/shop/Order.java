package dev.querybundle.examples.benchmarks.shop;

import java.math.BigDecimal;
import java.util.List;

/** What a customer asks to buy. */
public record Order(long id, String customer, List<Long> trackIds) {
  /** The sum of these tracks' prices. */
  public static BigDecimal total(List<Track> tracks) {
    BigDecimal total = BigDecimal.ZERO;
    for (Track track : tracks) {
      total = total.add(track.unitPrice());
    }
    return total;
  }
}
