package dev.querybundle.processor.catalog;

import dev.querybundle.Dialect;
import dev.querybundle.spi.Type;

/**
 * How {@code =} treats a column. Between two values of one equality, it merges no values that
 * either keeps apart.
 *
 * @param family the types that are compared without loss
 * @param collation empty if only the same characters are equal
 */
public record Equality(String family, String collation) {
  /** The family of a type, by its name in the catalog or in a cast. */
  public static String family(Dialect dialect, String type) {
    return switch (dialect) {
      case SQLITE -> sqliteFamily(type);
      case POSTGRESQL -> postgresFamily(type);
    };
  }

  /** Beside a numeric affinity, the texts '1' and '01' are one number. */
  private static String sqliteFamily(String type) {
    Type affinity = type.isEmpty() ? Type.BLOB : DeclaredTypes.byAffinity(type);
    return affinity == null || affinity.kind().isNumber() ? "number" : affinity.kind().key();
  }

  /** A float merges large integers, and a {@code char} ignores trailing spaces. */
  private static String postgresFamily(String type) {
    String name = type.replaceAll("\\s*\\(.*\\)", "");
    return switch (name) {
      case "int2", "int4", "int8", "smallint", "int", "integer", "bigint", "decimal" -> "numeric";
      case "varchar", "character varying" -> "text";
      case "boolean" -> "bool";
      default -> name;
    };
  }
}
