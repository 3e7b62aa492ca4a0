package dev.querybundle.processor.diff.plan;

import dev.querybundle.internal.migration.History;
import dev.querybundle.internal.migration.Tool;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A database's schema at one moment. */
public interface SchemaState {
  /** The tables in which migrators keep their history, which are no part of a schema. */
  Set<String> HISTORY_TABLES =
      Stream.concat(Stream.of(History.TABLE), Arrays.stream(Tool.values()).map(Tool::table))
          // An application's own migrations may well create a table of this name.
          .filter(table -> !table.equals(Tool.DBMATE.table()))
          .collect(Collectors.toUnmodifiableSet());

  /** Each object, such as {@code index users_name}, with a text that is equal if it is the same. */
  Map<String, String> definitions();

  List<Name> names();

  /** A text that is equal for two names that the database takes as one. */
  String identity(String name);

  default boolean same(String first, String second) {
    return identity(first).equals(identity(second));
  }

  /** Gets a view or index out of the way, if one has the name that a table is about to take. */
  void vacate(Name table, DdlScript script) throws SQLException;

  /**
   * Writes and runs the statements that bring the script's database to this schema, once the stated
   * renames are done. What it cannot express it leaves as it is.
   */
  void reach(DdlScript script, Decisions decisions) throws SQLException;

  /** The statements that create this schema in an empty database. */
  List<String> dump();

  /** The objects that {@link #dump()} leaves out. */
  List<String> inexpressible();

  /** The objects with something that a diff cannot change, each with a text that says it. */
  Map<String, String> unchangeable();
}
