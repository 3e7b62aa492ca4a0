package dev.querybundle;

import dev.querybundle.spi.Query;
import dev.querybundle.spi.QueryIndex;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The description of a package's queries, as the generated {@code Queries.BUNDLE} holds it. A query
 * is loaded when it is first asked for. Thread-safe; applications do not implement it.
 */
public interface Bundle {
  /**
   * Makes one bundle of several, such as those of two packages.
   *
   * @throws QueryException 3540 if two have a query of the same name
   */
  static Bundle concat(Bundle... bundles) {
    Map<String, Bundle> owners = new LinkedHashMap<>();
    for (Bundle bundle : bundles) {
      for (String name : bundle.names()) {
        if (owners.put(name, bundle) != null) {
          throw new QueryException(
              ErrorCode.INVALID_OPTIONS, "two bundles have a query named " + name);
        }
      }
    }
    return QueryIndex.of(
        List.copyOf(owners.keySet()), name -> Objects.requireNonNull(owners.get(name)).query(name));
  }

  /** Returns the queries' names, in the order of their files. */
  Set<String> names();

  /**
   * Returns the query of this name.
   *
   * @throws QueryException 2000 if there is none
   */
  Query query(String name);

  /**
   * Returns a bundle of only these queries, such as those that a server exposes.
   *
   * @throws QueryException 2000 if one is missing
   */
  Bundle only(String... chosen);
}
