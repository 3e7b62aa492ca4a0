package dev.querybundle.internal.postgres;

import java.sql.Connection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;

/**
 * Decides which of a connection's joined texts the driver may cache. Each holds a statement on the
 * server for each of its own, and calls can be combined in more ways than any cache has room for.
 */
final class KeptTexts {
  private static final int MAX_TEXTS = 32;
  private static final int MAX_STATEMENTS = 1000;
  private static final int MAX_WATCHED = 256;
  private static final int USES_BEFORE_KEPT = 4;

  private static final Map<Connection, KeptTexts> BY_CONNECTION =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Both go by hash, since to mistake one text for another only caches it. */
  private final Set<Integer> kept = new HashSet<>();

  private final Map<Integer, Integer> uses = new HashMap<>();
  private int statements;

  static KeptTexts of(Connection physical) {
    return BY_CONNECTION.computeIfAbsent(physical, unused -> new KeptTexts());
  }

  /** Notes a use of a text of so many statements, and returns whether it is one to keep. */
  synchronized boolean admits(String text, int size) {
    if (kept.contains(text.hashCode())) {
      return true;
    }
    if (uses.size() == MAX_WATCHED) {
      uses.clear();
    }
    if (kept.size() == MAX_TEXTS
        || statements + size > MAX_STATEMENTS
        || uses.merge(text.hashCode(), 1, Integer::sum) < USES_BEFORE_KEPT) {
      return false;
    }
    statements += size;
    return kept.add(text.hashCode());
  }
}
