package dev.querybundle.processor.diff.sqlite;

import dev.querybundle.processor.catalog.DeclaredTypes;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.Objects;
import java.util.Set;

/** Knows the changes of declared type after which every value reads as it did. */
final class TypeChange {
  private TypeChange() {}

  static boolean keepsValues(SqliteTable.Column old, SqliteTable.Column column) {
    if (!column.affinity().keeps(old.affinity())) {
      return false;
    }
    SqlType from = DeclaredTypes.of(old.type());
    SqlType to = DeclaredTypes.of(column.type());
    // Under a name that says nothing, a query reads the stored value as whatever it declares.
    return to == null || (from != null && readsAlike(from.type(), to.type()));
  }

  private static boolean readsAlike(Type from, Type to) {
    return switch (from.kind()) {
      case INTEGER -> Set.of(Kind.INTEGER, Kind.DECIMAL, Kind.STRING).contains(to.kind());
      case DATE -> to.kind() == Kind.DATE || to.kind() == Kind.TIMESTAMP;
      case DECIMAL -> to.kind() == Kind.DECIMAL && scaleOf(to) >= scaleOf(from);
      default -> to.kind() == from.kind();
    };
  }

  private static int scaleOf(Type decimal) {
    return Objects.requireNonNullElse(decimal.scale(), Integer.MAX_VALUE);
  }
}
