package dev.querybundle;

import dev.querybundle.spi.Query;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/**
 * The description of a package's queries, as the generated {@code Queries.BUNDLE} holds it. A query
 * is loaded when it is first asked for. Thread-safe.
 */
public final class Bundle {
  private final Set<String> names;
  private final Function<String, Query> lookUp;

  private Bundle(Set<String> names, Function<String, Query> lookUp) {
    this.names = names;
    this.lookUp = lookUp;
  }

  /** Makes a bundle whose function is asked only for these names. Generated code calls this. */
  public static Bundle of(List<String> names, Function<String, Query> lookUp) {
    return new Bundle(Collections.unmodifiableSet(new LinkedHashSet<>(names)), lookUp);
  }

  /** Makes a bundle of queries that are at hand. */
  public static Bundle of(List<Query> queries) {
    Map<String, Query> byName = new LinkedHashMap<>();
    queries.forEach(query -> byName.put(query.name(), query));
    return of(List.copyOf(byName.keySet()), name -> Objects.requireNonNull(byName.get(name)));
  }

  /**
   * Makes one bundle of several, such as those of two packages.
   *
   * @throws IllegalArgumentException if two have a query of the same name
   */
  public static Bundle concat(Bundle... bundles) {
    Map<String, Bundle> owners = new LinkedHashMap<>();
    for (Bundle bundle : bundles) {
      for (String name : bundle.names) {
        if (owners.put(name, bundle) != null) {
          throw new IllegalArgumentException("Two bundles have a query named " + name);
        }
      }
    }
    return of(
        List.copyOf(owners.keySet()), name -> Objects.requireNonNull(owners.get(name)).query(name));
  }

  /** Returns the queries' names, in the order of their files. */
  public Set<String> names() {
    return names;
  }

  /**
   * Returns the query of this name.
   *
   * @throws QueryException 2000 if there is none
   */
  public Query query(String name) {
    if (!names.contains(name)) {
      throw notFound(name);
    }
    return lookUp.apply(name);
  }

  /**
   * Returns a bundle of only these queries, such as those that a server exposes.
   *
   * @throws QueryException 2000 if one is missing
   */
  public Bundle only(String... chosen) {
    for (String name : chosen) {
      if (!names.contains(name)) {
        throw notFound(name);
      }
    }
    return of(List.of(chosen), lookUp);
  }

  private static QueryException notFound(String name) {
    // The name may come from a client, and the message may reach a log.
    String shown = name.substring(0, Math.min(name.length(), 100)).replaceAll("\\p{Cntrl}", "?");
    return new QueryException(
        ErrorCode.QUERY_NOT_FOUND, "no query is named " + shown, Map.of("query_name", name), null);
  }
}
