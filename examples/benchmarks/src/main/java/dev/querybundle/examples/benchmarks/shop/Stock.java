package dev.querybundle.examples.benchmarks.shop;

/** How many copies of an item there are, and where. */
public record Stock(long id, long copies, String shelf) {}
