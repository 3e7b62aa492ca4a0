package dev.querybundle.processor.vet;

import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.Relation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Which columns have gained or lost NOT NULL between two schemas of one dialect. */
final class ChangedColumns {
  private final Map<String, Boolean> tookNull;
  private final Map<String, Boolean> takesNull;

  ChangedColumns(List<Relation> released, List<Relation> today) {
    this.tookNull = nullability(released);
    this.takesNull = nullability(today);
  }

  private static Map<String, Boolean> nullability(List<Relation> relations) {
    Map<String, Boolean> byName = new HashMap<>();
    for (Relation relation : relations) {
      for (Relation.Attribute column : relation.columns()) {
        byName.put(
            new ColumnName(relation.qualifiedName(), column.name()).toString(), column.takesNull());
      }
    }
    return byName;
  }

  boolean becameNullable(ColumnName column) {
    return !tookNull.getOrDefault(column.toString(), true)
        && takesNull.getOrDefault(column.toString(), false);
  }

  /** Takes the name as a message has it. */
  boolean becameNotNull(String column) {
    return tookNull.getOrDefault(column, false) && !takesNull.getOrDefault(column, true);
  }
}
