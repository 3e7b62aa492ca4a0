package dev.querybundle.processor.diff.sqlite;

import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.diff.plan.DdlScript;
import dev.querybundle.processor.diff.plan.Quoting;
import dev.querybundle.processor.diff.sqlite.SqliteSchema.SchemaEntry;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;

/** Drops indexes, views and triggers. A RENAME fails while any names something that is gone. */
final class Dependants {
  private final SqliteSchema schema;
  private final DdlScript script;
  private final Set<String> dropped = new HashSet<>();

  Dependants(SqliteSchema schema, DdlScript script) {
    this.schema = schema;
    this.script = script;
  }

  /** Drops these objects, after the views and triggers that use them. */
  void drop(Predicate<SchemaEntry> chosen) throws SQLException {
    for (SchemaEntry object : schema.derived()) {
      if (chosen.test(object) && dropped.add(object.key())) {
        if (!object.type().equals("trigger")) {
          dropUsersOf(object.name());
        }
        script.run(
            "DROP " + object.type().toUpperCase(Locale.ROOT) + " " + Quoting.name(object.name()));
      }
    }
  }

  void dropUsersOf(String name) throws SQLException {
    String folded = Names.lower(name);
    drop(user -> !user.type().equals("index") && CreateText.mentions(user.definition(), folded));
  }
}
