package dev.querybundle.processor.infer.function;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The columns of SQLite's pragmas and of EXPLAIN, which declare no types. */
public final class PragmaColumns {
  private static final Map<String, FunctionSignature> COLUMNS =
      FunctionSignature.table(
          """
          string never: name type schema table from origin file on_update on_delete match enc parent
            compile_options encoding journal_mode locking_mode integrity_check quick_check opcode
            detail
          string maybe: dflt_value to coll arg p4 comment temp_store_directory
          integer never: cid notnull pk hidden seq id unique partial seqno desc key ncol wr strict
            builtin narg flags fkid busy log checkpointed addr p1 p2 p3 p5 notused timeout
            analysis_limit application_id auto_vacuum automatic_index cache_size cache_spill
            cell_size_check checkpoint_fullfsync count_changes data_version defer_foreign_keys
            foreign_keys freelist_count fullfsync hard_heap_limit ignore_check_constraints
            journal_size_limit legacy_alter_table max_page_count mmap_size page_count page_size
            query_only read_uncommitted recursive_triggers reverse_unordered_selects schema_version
            secure_delete soft_heap_limit synchronous temp_store threads trusted_schema user_version
            wal_autocheckpoint writable_schema
          integer maybe: rowid
          """);

  private PragmaColumns() {}

  /** What one of these columns of a result holds; null if it is not known. */
  public static @Nullable FunctionSignature column(String name, List<String> all) {
    // A query plan's parent is a number, and an index on an expression has a column with no name.
    if (name.equals("parent") && all.contains("detail")) {
      return COLUMNS.get("id");
    }
    return COLUMNS.get(name.equals("name") && all.contains("seqno") ? "coll" : name);
  }
}
