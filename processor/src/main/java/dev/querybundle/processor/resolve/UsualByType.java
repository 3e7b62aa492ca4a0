package dev.querybundle.processor.resolve;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * The classes of the JDK that {@code $types} gives to whole database types, and so to computed
 * values too.
 */
final class UsualByType {
  // A schema, a catalog and inference each spell these in their own way.
  private static final Map<String, String> ALIASES =
      Map.of(
          "smallint",
          "int2",
          "integer",
          "int4",
          "int",
          "int4",
          "bigint",
          "int8",
          "real",
          "float4",
          "float",
          "float4",
          "double precision",
          "float8",
          "decimal",
          "numeric",
          "timestamp with time zone",
          "timestamptz",
          "instant",
          "timestamptz");

  private final Map<String, CustomType> byName = new HashMap<>();

  /**
   * Whether the name is that of a built-in type, which a query may compute though no column has it.
   */
  static boolean isBuiltIn(String name) {
    return ALIASES.containsValue(canonical(name));
  }

  void put(String name, CustomType type) {
    byName.put(canonical(name), type);
  }

  Optional<CustomType> get(String name) {
    return Optional.ofNullable(byName.get(canonical(name)));
  }

  private static String canonical(String name) {
    String bare = name.toLowerCase(Locale.ROOT).replaceAll("\\s*\\(.*\\)|\\[]", "").strip();
    return ALIASES.getOrDefault(bare, bare);
  }
}
