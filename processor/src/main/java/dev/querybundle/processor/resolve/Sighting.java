package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The type that one form of a query gives a column or parameter.
 *
 * @param sqlType null if it cannot be told
 * @param columns the table columns that it comes from, is stored in or is compared with
 */
record Sighting(
    Dialect dialect, String circumstance, @Nullable SqlType sqlType, List<ColumnName> columns) {
  private static final Set<Kind> TEXT_IN_SQLITE =
      EnumSet.of(
          Kind.STRING, Kind.JSON, Kind.UUID, Kind.DATE, Kind.TIME, Kind.TIMESTAMP, Kind.INSTANT);
  private static final Set<Kind> INTEGER_IN_SQLITE = EnumSet.of(Kind.INTEGER, Kind.BOOLEAN);

  private static final Set<Kind> TEMPORAL =
      EnumSet.of(Kind.DATE, Kind.TIME, Kind.TIMESTAMP, Kind.INSTANT, Kind.INTERVAL);

  boolean isTemporal() {
    return sqlType != null && TEMPORAL.contains(sqlType.type().kind());
  }

  /** Whether a declared type may stand for the one seen. */
  boolean admits(Type declared) {
    if (sqlType == null || declared.kind() == Kind.ANY) {
      return true;
    }
    Type seen = sqlType.type();
    if (declared.item() != null && seen.item() != null) {
      return alike(declared.item().kind(), seen.item().kind());
    }
    // SQLite has no dates or booleans of its own, so the type of an expression is only our reading.
    Set<Kind> both = EnumSet.of(declared.kind(), seen.kind());
    boolean sameStorage = TEXT_IN_SQLITE.containsAll(both) || INTEGER_IN_SQLITE.containsAll(both);
    return alike(declared.kind(), seen.kind())
        || (declared.kind() == Kind.STRING && sqlType.storedAsText())
        || (dialect == Dialect.SQLITE && columns.isEmpty() && sameStorage);
  }

  private static boolean alike(Kind declared, Kind seen) {
    return declared == seen || (declared.isNumber() && seen.isNumber());
  }

  /** As in {@code integer on sqlite}. */
  String describe() {
    return ((sqlType == null ? "unknown" : describe(sqlType.type())) + " " + circumstance).strip();
  }

  static String describe(Type type) {
    return type.item() == null ? type.kind().key() : describe(type.item()) + "[]";
  }
}
