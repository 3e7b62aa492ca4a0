package dev.querybundle.internal.script;

import dev.querybundle.Dialect;
import dev.querybundle.internal.script.Action.Kind;
import dev.querybundle.internal.sql.Tokens;
import java.util.Set;

/** Tells from a statement's first words how a migration must run it. */
public final class StatementKinds {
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

  static Kind of(Tokens head) {
    if (head.startWith("BEGIN") || head.startWith("START", "TRANSACTION")) {
      return Kind.BEGIN;
    }
    if (head.at(1, "PREPARED")) {
      return Kind.STATEMENT;
    }
    if (head.startWith("COMMIT|END")) {
      return Kind.COMMIT;
    }
    if (head.startWith("ABORT") || (head.startWith("ROLLBACK") && !head.contain("TO"))) {
      return Kind.ROLLBACK;
    }
    return switch (head.dialect()) {
      case SQLITE -> sqlite(head);
      case POSTGRESQL -> postgres(head);
    };
  }

  private static Kind sqlite(Tokens head) {
    if (head.startWith("PRAGMA")) {
      String pragma = head.bareName(1);
      boolean sets = head.nameEnd(1) < head.size();
      if (TUNING_PRAGMAS.contains(pragma)
          || (pragma.equals("journal_mode") && TUNING_MODES.contains(pragmaValue(head)))) {
        return Kind.SKIPPED;
      }
      if (pragma.equals("wal_checkpoint") || (sets && FILE_PRAGMAS.contains(pragma))) {
        return Kind.ALONE;
      }
      return sets && CONNECTION_PRAGMAS.contains(pragma) ? Kind.SETTING : Kind.STATEMENT;
    }
    if (createdTable(head).startsWith("sqlite_")) {
      return Kind.SKIPPED;
    }
    return head.startWith("VACUUM|DETACH") ? Kind.ALONE : Kind.STATEMENT;
  }

  /** The server names any other statement that needs to be alone by refusing it. */
  private static Kind postgres(Tokens head) {
    // The script is text by now, and pgjdbc closes a connection whose encoding changes.
    if (head.startWith("SET", "TRANSACTION|client_encoding|NAMES")) {
      return Kind.SKIPPED;
    }
    if (head.startWith("SET")) {
      return head.at(1, "CONSTRAINTS") ? Kind.STATEMENT : Kind.SETTING;
    }
    if (head.startWith("RESET")
        || (head.startWith("SELECT") && head.bareName(1).equals("set_config"))) {
      return Kind.SETTING;
    }
    boolean concurrent =
        head.contain("CONCURRENTLY")
            && (head.contain("INDEX", "CONCURRENTLY")
                || head.startWith("REINDEX")
                || head.contain("DETACH", "PARTITION"));
    boolean onServer =
        head.startWith("ALTER", "SYSTEM") || head.startWith("CREATE|DROP", "DATABASE|TABLESPACE");
    return concurrent || onServer || head.startWith("VACUUM") ? Kind.ALONE : Kind.STATEMENT;
  }

  /** The table that a statement such as a dump's drops, creates or fills; else empty. */
  public static String definedTable(Tokens head) {
    int name = head.skip(2, "IF", "EXISTS");
    if (head.startWith("DROP", "TABLE") && head.nameEnd(name) == head.size()) {
      return head.bareName(name);
    }
    if (head.startWith("ALTER", "TABLE") && head.at(name, "ONLY")) {
      return head.bareName(name + 1);
    }
    if (head.startWith("COMMENT", "ON", "TABLE")) {
      return head.bareName(3);
    }
    if (head.startWith("INSERT", "INTO")) {
      return head.bareName(2);
    }
    return head.startWith("COPY") ? head.bareName(1) : createdTable(head);
  }

  /** The table that a plain CREATE TABLE creates; else empty. */
  public static String createdTable(Tokens head) {
    return head.startWith("CREATE", "TABLE")
        ? head.bareName(head.skip(2, "IF", "NOT", "EXISTS"))
        : "";
  }

  /** The name under which an ATTACH or DETACH knows its database, in lower case. */
  public static String attachedName(String sql) {
    Tokens tokens = Tokens.of(sql, Dialect.SQLITE);
    return tokens.bareName(tokens.startWith("ATTACH") ? tokens.find("AS") + 1 : tokens.size() - 1);
  }

  /** What a PRAGMA sets, unquoted and in lower case. */
  public static String pragmaValue(Tokens head) {
    return head.bareName(head.nameEnd(1) + 1);
  }
}
