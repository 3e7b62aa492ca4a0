package dev.querybundle.examples.benchmarks.shop;

import java.util.List;

/** A row of {@code disc}, with its songs in order. */
public record Disc(long discId, String title, List<Song> songs) {}
