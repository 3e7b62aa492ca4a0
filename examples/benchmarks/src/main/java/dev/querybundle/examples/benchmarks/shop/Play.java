package dev.querybundle.examples.benchmarks.shop;

import java.math.BigDecimal;

/** A row of {@code play}. */
public record Play(long id, long trackId, String listener, long milliseconds, BigDecimal royalty) {}
