package dev.querybundle.processor.catalog;

import dev.querybundle.Dialect;
import dev.querybundle.spi.Type;

/**
 * A database's type, and the format's type that it maps to.
 *
 * @param type on PostgreSQL a domain is its base type, an enum has its labels, and a type that the
 *     format lacks is a string
 * @param name on SQLite the declared name, or the kind's; on PostgreSQL a built-in's catalog name
 *     ({@code int4}, {@code text[]}), else a name that is valid in a cast
 * @param storedAsText whether any string can be stored in it, or it is stored as a string
 */
public record SqlType(Type type, String name, boolean storedAsText) {
  /** Whether it is an enum, or an array of one. */
  public boolean isEnum() {
    return !type.scalar().labels().isEmpty();
  }

  /** Whether a database reports the types of results and parameters; if not, they are inferred. */
  public static boolean isReportedBy(Dialect dialect) {
    return switch (dialect) {
      case SQLITE -> false;
      case POSTGRESQL -> true;
    };
  }
}
