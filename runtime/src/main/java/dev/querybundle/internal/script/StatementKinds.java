package dev.querybundle.internal.script;

import dev.querybundle.Dialect;
import dev.querybundle.internal.migration.History;
import dev.querybundle.internal.script.Action.Kind;
import java.util.Set;

/** Tells from a statement's first words how a migration must run it. */
final class StatementKinds {
  /** Pragmas that change the file's format, which a transaction refuses or ignores. */
  private static final Set<String> FILE_PRAGMAS =
      Set.of("journal_mode", "auto_vacuum", "page_size");

  /** Pragmas that only tune the connection, and that cannot be switched within a transaction. */
  private static final Set<String> TUNING_PRAGMAS =
      Set.of("synchronous", "temp_store", "locking_mode");

  /** Journal modes that the file does not keep. Some would leave a migration half undone. */
  private static final Set<String> TUNING_MODES = Set.of("off", "memory", "truncate", "persist");

  /** Pragmas whose value belongs to the connection. */
  private static final Set<String> CONNECTION_PRAGMAS =
      Set.of(
          "analysis_limit",
          "automatic_index",
          "busy_timeout",
          "cache_size",
          "cache_spill",
          "case_sensitive_like",
          "cell_size_check",
          "checkpoint_fullfsync",
          "count_changes",
          "defer_foreign_keys",
          "foreign_keys",
          "full_column_names",
          "fullfsync",
          "hard_heap_limit",
          "ignore_check_constraints",
          "journal_size_limit",
          "legacy_alter_table",
          "max_page_count",
          "mmap_size",
          "query_only",
          "read_uncommitted",
          "recursive_triggers",
          "reverse_unordered_selects",
          "secure_delete",
          "short_column_names",
          "soft_heap_limit",
          "threads",
          "trusted_schema",
          "wal_autocheckpoint",
          "writable_schema");

  private StatementKinds() {}

  static Kind of(Action statement, Dialect dialect) {
    if (statement.starts("BEGIN") || statement.starts("START", "TRANSACTION")) {
      return Kind.BEGIN;
    }
    if (statement.has(1, "PREPARED")) {
      return Kind.STATEMENT;
    }
    if (statement.starts("COMMIT") || statement.starts("END")) {
      return Kind.COMMIT;
    }
    if (statement.starts("ABORT") || (statement.starts("ROLLBACK") && statement.find("TO") < 0)) {
      return Kind.ROLLBACK;
    }
    if (definedTable(statement).equals(History.TABLE)) {
      // A dump of a migrated database, which is how migrations are squashed, holds the history.
      return Kind.SKIPPED;
    }
    return dialect == Dialect.SQLITE ? sqlite(statement) : postgres(statement);
  }

  private static Kind sqlite(Action statement) {
    if (statement.starts("PRAGMA")) {
      String pragma = statement.bareName(1);
      boolean sets = statement.nameEnd(1) < statement.head().size();
      if (TUNING_PRAGMAS.contains(pragma)
          || (pragma.equals("journal_mode") && TUNING_MODES.contains(statement.pragmaValue()))) {
        return Kind.SKIPPED;
      }
      if (pragma.equals("wal_checkpoint") || (sets && FILE_PRAGMAS.contains(pragma))) {
        return Kind.ALONE;
      }
      return sets && CONNECTION_PRAGMAS.contains(pragma) ? Kind.SETTING : Kind.STATEMENT;
    }
    if (statement.createdTable().startsWith("sqlite_")) {
      return Kind.SKIPPED;
    }
    return statement.starts("VACUUM") ? Kind.ALONE : Kind.STATEMENT;
  }

  /** The server names any other statement that needs to be alone by refusing it. */
  private static Kind postgres(Action statement) {
    // The script is text by now, and pgjdbc closes a connection whose encoding changes.
    if (statement.starts("SET", "TRANSACTION")
        || statement.starts("SET", "client_encoding")
        || statement.starts("SET", "NAMES")) {
      return Kind.SKIPPED;
    }
    if (statement.starts("SET")) {
      return statement.has(1, "CONSTRAINTS") ? Kind.STATEMENT : Kind.SETTING;
    }
    if (statement.starts("RESET")
        || (statement.starts("SELECT") && statement.bareName(1).equals("set_config"))) {
      return Kind.SETTING;
    }
    boolean concurrent =
        statement.find("CONCURRENTLY") >= 0
            && (statement.find("INDEX", "CONCURRENTLY") >= 0
                || statement.starts("REINDEX")
                || statement.find("DETACH", "PARTITION") >= 0);
    boolean onServer =
        statement.starts("ALTER", "SYSTEM")
            || ((statement.starts("CREATE") || statement.starts("DROP"))
                && (statement.has(1, "DATABASE") || statement.has(1, "TABLESPACE")));
    return concurrent || onServer || statement.starts("VACUUM") ? Kind.ALONE : Kind.STATEMENT;
  }

  /** The table that a statement such as a dump's drops, creates or fills; else empty. */
  private static String definedTable(Action statement) {
    int name = statement.skip(2, "IF", "EXISTS");
    if (statement.starts("DROP", "TABLE") && statement.nameEnd(name) == statement.head().size()) {
      return statement.bareName(name);
    }
    if (statement.starts("ALTER", "TABLE") && statement.has(name, "ONLY")) {
      return statement.bareName(name + 1);
    }
    if (statement.starts("COMMENT", "ON", "TABLE")) {
      return statement.bareName(3);
    }
    if (statement.starts("INSERT", "INTO")) {
      return statement.bareName(2);
    }
    return statement.starts("COPY") ? statement.bareName(1) : statement.createdTable();
  }
}
