package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.DeclaredTypes;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.probe.Answer;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The type that one variant of a query gives a column or parameter.
 *
 * @param sqlType null if it cannot be told
 * @param columns the table columns that it comes from, is stored in or is compared with
 */
record TypeObservation(
    Dialect dialect, String circumstance, @Nullable SqlType sqlType, List<ColumnName> columns) {
  private static final Set<Kind> TEXT_IN_SQLITE =
      EnumSet.of(
          Kind.STRING, Kind.JSON, Kind.UUID, Kind.DATE, Kind.TIME, Kind.TIMESTAMP, Kind.INSTANT);
  private static final Set<Kind> INTEGER_IN_SQLITE = EnumSet.of(Kind.INTEGER, Kind.BOOLEAN);

  private static final Set<Kind> MOMENTS = EnumSet.of(Kind.TIMESTAMP, Kind.INSTANT);
  private static final Set<Kind> TEMPORAL =
      EnumSet.of(Kind.DATE, Kind.TIME, Kind.TIMESTAMP, Kind.INSTANT, Kind.INTERVAL);

  static TypeObservation of(Answer answer, @Nullable SqlType type, List<ColumnName> columns) {
    return new TypeObservation(answer.dialect(), answer.circumstance(), type, columns);
  }

  boolean isTemporal() {
    return sqlType != null && TEMPORAL.contains(sqlType.type().kind());
  }

  /** Whether a declared type may stand for the one seen. */
  boolean admits(Type declared) {
    if (sqlType == null || declared.kind() == Kind.ANY) {
      return true;
    }
    Type seen = sqlType.type();
    boolean arrays = declared.item() != null && seen.item() != null;
    Kind wanted = arrays ? ValueType.plain(declared).scalar().kind() : declared.kind();
    Kind found = arrays ? ValueType.plain(seen).scalar().kind() : seen.kind();
    return wanted == found
        || (wanted.isNumber() && found.isNumber())
        || (wanted == Kind.STRING && sqlType.storedAsText())
        || switch (dialect) {
          case SQLITE ->
              sqlType.equals(DeclaredTypes.FULL_TEXT) || isStoredSoInSqlite(wanted, found);
          case POSTGRESQL ->
              (arrays || seen.item() == null)
                  && isStoredSoInPostgres(wanted, sqlType.name().replace("[]", ""));
        };
  }

  /**
   * SQLite has no dates or booleans of its own, so the type of an expression is only our reading.
   */
  private boolean isStoredSoInSqlite(Kind wanted, Kind found) {
    Set<Kind> both = EnumSet.of(wanted, found);
    if (INTEGER_IN_SQLITE.containsAll(both)) {
      return true;
    }
    if (TEXT_IN_SQLITE.containsAll(both)) {
      return columns.isEmpty() || found == Kind.STRING || MOMENTS.containsAll(both);
    }
    // An epoch or a Julian day, a flag in a NUMERIC, and SQLite's binary JSON.
    return !columns.isEmpty()
        && ((wanted.isNumber() && TEMPORAL.contains(found))
            || (wanted == Kind.BOOLEAN && found == Kind.DECIMAL)
            || (wanted == Kind.JSON && found == Kind.BLOB));
  }

  private static boolean isStoredSoInPostgres(Kind wanted, String found) {
    return switch (found) {
      case "money" -> wanted == Kind.DECIMAL;
      case "interval" -> wanted == Kind.STRING;
      case "text", "varchar", "bpchar" -> wanted == Kind.UUID || wanted == Kind.JSON;
      default -> false;
    };
  }

  /** As in {@code integer on sqlite}. */
  String describe() {
    return ((sqlType == null ? "unknown" : describe(sqlType.type())) + " " + circumstance).strip();
  }

  static String describe(Type type) {
    return type.item() == null ? type.kind().key() : describe(type.item()) + "[]";
  }
}
