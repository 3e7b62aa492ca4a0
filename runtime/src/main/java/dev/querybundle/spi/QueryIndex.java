package dev.querybundle.spi;

import dev.querybundle.Bundle;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/** The {@link Bundle} that generated code makes. */
public final class QueryIndex implements Bundle {
  private final Set<String> names;
  private final Function<String, Query> lookUp;

  private QueryIndex(List<String> names, Function<String, Query> lookUp) {
    this.names = Collections.unmodifiableSet(new LinkedHashSet<>(names));
    this.lookUp = lookUp;
  }

  /** A bundle whose function is asked only for these names. */
  public static Bundle of(List<String> names, Function<String, Query> lookUp) {
    return new QueryIndex(names, lookUp);
  }

  /** A bundle of queries that are at hand. */
  public static Bundle of(List<Query> queries) {
    Map<String, Query> byName = new LinkedHashMap<>();
    queries.forEach(query -> byName.put(query.name(), query));
    return of(List.copyOf(byName.keySet()), name -> Objects.requireNonNull(byName.get(name)));
  }

  @Override
  public Set<String> names() {
    return names;
  }

  @Override
  public Query query(String name) {
    demand(name);
    return lookUp.apply(name);
  }

  @Override
  public Bundle only(String... chosen) {
    List.of(chosen).forEach(this::demand);
    return of(List.of(chosen), lookUp);
  }

  private void demand(String name) {
    if (!names.contains(name)) {
      // The name may come from a client, and the message may reach a log.
      String shown =
          name.substring(0, Math.min(name.length(), 100))
              .replaceAll("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}]", "?");
      throw new QueryException(
          ErrorCode.QUERY_NOT_FOUND,
          "no query is named " + shown,
          Map.of("query_name", name),
          null);
    }
  }
}
