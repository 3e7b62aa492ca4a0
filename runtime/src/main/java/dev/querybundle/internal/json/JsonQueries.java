package dev.querybundle.internal.json;

import dev.querybundle.Bundle;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A bundle's queries, each made ready when it is first run. Thread-safe. */
public final class JsonQueries {
  private final Bundle bundle;
  private final Map<String, JsonQuery> ready = new ConcurrentHashMap<>();

  public JsonQueries(Bundle bundle) {
    this.bundle = bundle;
  }

  /**
   * The query of this name.
   *
   * @throws dev.querybundle.QueryException 2000
   */
  public JsonQuery get(String name) {
    return ready.computeIfAbsent(name, unused -> new JsonQuery(bundle.query(name)));
  }
}
