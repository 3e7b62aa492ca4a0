package dev.querybundle.processor.diff.sqlite;

/** How SQLite converts a value that is stored in a column. */
enum Affinity {
  INTEGER,
  TEXT,
  BLOB,
  REAL,
  NUMERIC;

  static Affinity of(String declaredType, boolean strict) {
    String type = Definition.fold(declaredType);
    if (type.contains("int")) {
      return INTEGER;
    }
    if (type.contains("char") || type.contains("clob") || type.contains("text")) {
      return TEXT;
    }
    if (type.contains("blob") || type.isEmpty() || (strict && type.equals("any"))) {
      return BLOB;
    }
    return type.contains("real") || type.contains("floa") || type.contains("doub") ? REAL : NUMERIC;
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
