package dev.querybundle.processor.infer.random;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** How one set of data and the arguments that go with it lean: towards nulls, edges or sameness. */
final class Habit {
  private final Dice dice;
  private final int nulls;
  private final int edges;
  private final int sameness;
  private final boolean unreadable;
  private final Map<Sort, String> favourites = new EnumMap<>(Sort.class);

  /** The cycles are of lengths with no common factor, so that the leanings meet in every way. */
  Habit(Dice dice, int set) {
    this.dice = dice;
    this.nulls = List.of(30, 100, 0, 50, 15, 70, 40).get(set % 7);
    this.edges = List.of(60, 0, 20).get(set % 3);
    this.sameness = List.of(0, 0, 90, 0, 60).get(set % 5);
    this.unreadable = !dice.postgres() && set > 4 && set % 4 == 1;
  }

  /**
   * Whether SQLite is given dates that are none and integers that overflow. Reading those is an
   * error, but what is computed from them must still be null only where that was foreseen.
   */
  boolean storesUnreadable() {
    return unreadable;
  }

  boolean drawsNull() {
    return dice.chance(nulls);
  }

  /** A value that generated code could bind, which an infinite one is not. */
  String argument(Sort sort) {
    String value = readable(sort);
    return value.equalsIgnoreCase("infinity") ? sort.sample(dice) : value.replace("9e999", "1e308");
  }

  private String readable(Sort sort) {
    return dice.chance(sameness) ? favourites.computeIfAbsent(sort, this::any) : any(sort);
  }

  String stored(Sort sort) {
    if (unreadable && (sort == Sort.DATE || sort == Sort.TIMESTAMP) && dice.chance(60)) {
      return "never";
    }
    return unreadable && sort == Sort.INTEGER && dice.chance(15) ? "300000000000" : readable(sort);
  }

  private String any(Sort sort) {
    return dice.chance(edges) ? sort.edge(dice) : sort.sample(dice);
  }
}
