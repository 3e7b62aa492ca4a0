package app;

/** Compiled with the processor's options and no bundle, which must not be a warning. */
final class NoBundle {}
