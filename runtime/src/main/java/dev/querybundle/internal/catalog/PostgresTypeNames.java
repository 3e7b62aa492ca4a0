package dev.querybundle.internal.catalog;

import dev.querybundle.spi.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;

/** The built-in PostgreSQL types that each kind of value is stored as. */
public final class PostgresTypeNames {
  private PostgresTypeNames() {}

  /** The catalog names of the types that hold this kind, the most natural first. */
  public static List<String> of(Kind kind) {
    return switch (kind) {
      case STRING, ANY -> List.of("text");
      case INTEGER -> List.of("int8", "int4", "int2");
      case FLOAT -> List.of("float8", "float4");
      case DECIMAL -> List.of("numeric");
      case BOOLEAN -> List.of("bool");
      case BLOB -> List.of("bytea");
      case DATE, TIME, TIMESTAMP, INTERVAL, UUID -> List.of(kind.key());
      case INSTANT -> List.of("timestamptz");
      case JSON -> List.of("jsonb", "json");
      case ARRAY -> List.of("text[]");
    };
  }

  /** The kind of a scalar type; one that has no kind of its own is read as a string. */
  public static Kind kindOf(String name) {
    return Arrays.stream(Kind.values())
        .filter(kind -> of(kind).contains(name))
        .findFirst()
        .orElse(Kind.STRING);
  }
}
