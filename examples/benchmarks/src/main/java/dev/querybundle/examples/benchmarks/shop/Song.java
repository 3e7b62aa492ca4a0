package dev.querybundle.examples.benchmarks.shop;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A row of {@code song}. */
public record Song(long songId, String name, @Nullable String composer, BigDecimal price) {}
