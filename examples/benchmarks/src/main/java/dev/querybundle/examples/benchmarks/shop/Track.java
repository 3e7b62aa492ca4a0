package dev.querybundle.examples.benchmarks.shop;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A row of {@code track}. */
public record Track(
    long trackId,
    String name,
    @Nullable Long albumId,
    long mediaTypeId,
    @Nullable Long genreId,
    @Nullable String composer,
    long milliseconds,
    @Nullable Long bytes,
    BigDecimal unitPrice) {}
