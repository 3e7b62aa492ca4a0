package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.read.Edition;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.Set;

/** Chooses between the two Java classes that an integer may have, and the two of an interval. */
record ValueClasses(Edition edition, SchemaTables tables) {
  private static final Set<String> NARROW = Set.of("int2", "int4");

  /** The class for values that have this type in these places. */
  Type choose(Type type, TypeObservations seen) {
    Kind kind = type.scalar().kind();
    if (kind == Kind.INTERVAL && edition.keepsShapes()) {
      return ValueType.plain(type).withScalar(Type.CALENDAR_INTERVAL).type();
    }
    return kind == Kind.INTEGER && narrowsIntegers() && isAlwaysNarrow(seen)
        ? ValueType.plain(type).withScalar(Type.INT).type()
        : type;
  }

  /** Whether it is a PostgreSQL integer of 16 or 32 bits, or an array of them. */
  private static boolean isNarrow(Dialect dialect, SqlType type) {
    return dialect == Dialect.POSTGRESQL && NARROW.contains(type.name().replace("[]", ""));
  }

  /** Any integer column of SQLite holds 64 bits. */
  private boolean narrowsIntegers() {
    return edition.narrowsIntegers() && !tables.dialects().contains(Dialect.SQLITE);
  }

  /** PostgreSQL types a parameter by its first use, so the columns that it meets count too. */
  private boolean isAlwaysNarrow(TypeObservations seen) {
    for (TypeObservation each : seen.all()) {
      if (each.sqlType() == null
          || !isNarrow(each.dialect(), each.sqlType())
          || each.columns().stream().anyMatch(this::isWideInteger)) {
        return false;
      }
    }
    return !seen.all().isEmpty();
  }

  private boolean isWideInteger(ColumnName column) {
    return tables
        .attribute(Dialect.POSTGRESQL, column)
        .map(Relation.Attribute::type)
        .filter(
            type ->
                type.type().scalar().kind() == Kind.INTEGER && !isNarrow(Dialect.POSTGRESQL, type))
        .isPresent();
  }
}
