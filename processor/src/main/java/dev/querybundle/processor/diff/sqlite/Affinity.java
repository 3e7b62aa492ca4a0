package dev.querybundle.processor.diff.sqlite;

import dev.querybundle.processor.catalog.DeclaredTypes;
import dev.querybundle.spi.Type;

/** How SQLite converts a value that is stored in a column. */
enum Affinity {
  INTEGER,
  TEXT,
  BLOB,
  REAL,
  NUMERIC;

  static Affinity of(String declaredType, boolean strict) {
    Type type = DeclaredTypes.byAffinity(declaredType);
    if (type == null) {
      return declaredType.isEmpty() || (strict && declaredType.equalsIgnoreCase("ANY"))
          ? BLOB
          : NUMERIC;
    }
    return switch (type.kind()) {
      case INTEGER -> INTEGER;
      case STRING -> TEXT;
      case FLOAT -> REAL;
      default -> BLOB;
    };
  }

  /** Whether every value survives: '007' does not as a number, nor a large integer as a real. */
  boolean keeps(Affinity old) {
    return this == old
        || switch (this) {
          case BLOB -> true;
          case TEXT -> old == INTEGER;
          case INTEGER, NUMERIC -> old != TEXT && old != BLOB;
          case REAL -> false;
        };
  }

  String blank() {
    return switch (this) {
      case TEXT -> "''";
      case BLOB -> "x''";
      case INTEGER, REAL, NUMERIC -> "0";
    };
  }
}
