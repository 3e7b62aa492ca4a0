package dev.querybundle.processor.infer.random;

import dev.querybundle.Dialect;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** Seeded choices for one dialect. */
record Dice(Random random, Dialect dialect) {
  boolean postgres() {
    return dialect == Dialect.POSTGRESQL;
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  boolean chance(int percent) {
    return below(100) < percent;
  }

  <T> T pick(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  String pick(String... choices) {
    return choices[below(choices.length)];
  }

  String maybe(int percent, Supplier<String> text) {
    return chance(percent) ? text.get() : "";
  }
}
