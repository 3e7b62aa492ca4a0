package dev.querybundle.processor.diff.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.diff.plan.DdlScript;
import dev.querybundle.processor.diff.plan.Decisions;
import dev.querybundle.processor.diff.plan.Name;
import dev.querybundle.processor.diff.plan.Quoting;
import dev.querybundle.processor.diff.sqlite.SqliteSchema.SchemaEntry;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Takes a SQLite database from one schema to another. */
final class SqlitePlan {
  private static final String FOREIGN_KEY_GUARD =
      """
      CREATE TEMP TABLE rebuild_guard (enabled CONSTRAINT foreign_keys_must_be_off CHECK (NOT enabled));
      INSERT INTO rebuild_guard SELECT foreign_keys FROM pragma_foreign_keys;
      DROP TABLE rebuild_guard""";

  private final SqliteSchema from;
  private final SqliteSchema to;
  private final DdlScript script;
  private final Decisions decisions;
  private final Set<String> words = new HashSet<>();
  private final Dependants dependants;
  private final Set<String> spareNames = new HashSet<>();

  /** By the old table's name, the rebuilds whose copy is made. */
  private final Map<String, Rebuild> copies = new HashMap<>();

  private boolean guarded;

  SqlitePlan(SqliteSchema from, SqliteSchema to, DdlScript script, Decisions decisions) {
    this.from = from;
    this.to = to;
    this.script = script;
    this.decisions = decisions;
    this.dependants = new Dependants(from, script);
    words.addAll(from.words());
    words.addAll(to.words());
  }

  void run() throws SQLException {
    Map<String, String> current = from.definitions();
    Map<String, String> wanted = to.definitions();
    List<SqliteTable> removed =
        from.tables().stream().filter(table -> kept(table).isEmpty()).toList();
    removed.forEach(table -> decisions.drop(table.id()));
    // Before anything changes, so that the author's expressions see every table and view as it was.
    for (SqliteTable table : from.tables()) {
      Optional<SqliteTable> target = kept(table);
      if (target.isPresent() && isComputed(table, target.get())) {
        copies.put(table.name(), copy(table, target.get()));
      }
    }
    dependants.drop(object -> !Objects.equals(current.get(object.key()), wanted.get(object.key())));
    for (SqliteTable table : removed) {
      if (to.table(table.name()).isPresent()) {
        drop(table);
      }
    }
    List<SqliteTable> added =
        to.tables().stream()
            .filter(table -> from.table(table.name()).flatMap(this::kept).isEmpty())
            .toList();
    for (SqliteTable table : added) {
      create(table);
    }
    for (SqliteTable table : from.tables()) {
      Optional<SqliteTable> target = kept(table);
      if (target.isPresent() && !target.get().isVirtual()) {
        change(table, target.get());
      }
    }
    for (SqliteTable table : removed) {
      if (to.table(table.name()).isEmpty()) {
        drop(table);
      }
    }
    Set<String> present = SqliteSchema.read(script.database()).definitions().keySet();
    for (String type : List.of("index", "view", "trigger")) {
      for (SchemaEntry object : to.ofType(type).filter(o -> !present.contains(o.key())).toList()) {
        script.run(object.definition().text());
      }
    }
    for (SqliteTable table : added) {
      if (table.externalContent().isPresent() && !script.attempt(List.of(reindex(table)))) {
        script.warn(table.name() + " cannot read its content, so its index starts empty");
      }
    }
  }

  /** An index that lacks its content's rows finds nothing, and deleting one of them corrupts it. */
  private static String reindex(SqliteTable fullText) {
    return "INSERT INTO %1$s (%1$s) VALUES ('rebuild')".formatted(Quoting.name(fullText.name()));
  }

  /** The table that takes over this one's rows. A virtual table's cannot be copied in general. */
  private Optional<SqliteTable> kept(SqliteTable old) {
    return to.table(old.name())
        .filter(
            table ->
                (!table.isVirtual() && !old.isVirtual())
                    || CreateText.canonical(table.options(), words)
                        .equals(CreateText.canonical(old.options(), words)));
  }

  private void create(SqliteTable table) throws SQLException {
    if (decisions.isReverting()
        && to.tables().stream()
            .anyMatch(child -> child.refersTo(table) && from.table(child.name()).isPresent())) {
      script.warn(
          "The rows of "
              + table.name()
              + " are gone, so the foreign key check fails while others refer to them");
    }
    script.run(table.definition().text());
  }

  private void drop(SqliteTable table) throws SQLException {
    clearAround(table);
    script.run("DROP TABLE " + Quoting.name(table.name()));
  }

  private boolean isComputed(SqliteTable old, SqliteTable table) {
    boolean computed = false;
    for (SqliteTable.Column column : table.columns()) {
      Name name = table.id().member(column.name());
      Optional<SqliteTable.Column> source = old.column(column.name());
      computed |= source.isPresent() && decisions.conversion(name).isPresent();
      computed |=
          (source.isEmpty() || Rebuild.losesNulls(old, source.get(), column))
              && decisions.fill(name).isPresent();
    }
    return computed;
  }

  private Rebuild copy(SqliteTable old, SqliteTable table) throws SQLException {
    guard(old);
    Rebuild rebuild = new Rebuild(old, table, spareName(table), script, decisions);
    rebuild.copy();
    return rebuild;
  }

  private void change(SqliteTable old, SqliteTable table) throws SQLException {
    for (SqliteTable.Column column : old.columns()) {
      if (!column.generated()
          && table.column(column.name()).filter(c -> !c.generated()).isEmpty()) {
        decisions.drop(old.id().member(column.name()));
      }
    }
    Rebuild computed = copies.get(old.name());
    if (computed != null || !alterInPlace(old, table)) {
      clearAround(old);
      (computed != null ? computed : copy(old, table)).replace();
    }
    if (computed != null || !Names.same(Dialect.SQLITE, old.rowidAlias(), table.rowidAlias())) {
      warnOfStaleIndexes(table);
    }
  }

  /** Not rebuilt unasked, since triggers may keep some rows out of an index. */
  private void warnOfStaleIndexes(SqliteTable content) {
    for (SqliteTable table : from.tables()) {
      if (kept(table).isPresent()
          && table.externalContent().flatMap(to::table).equals(Optional.of(content))) {
        script.warn(
            "If this changes what %s indexes, add: %s".formatted(table.name(), reindex(table)));
      }
    }
  }

  /** Uses ALTER TABLE if columns are only dropped, or added at the end. */
  private boolean alterInPlace(SqliteTable old, SqliteTable table) throws SQLException {
    String alter = "ALTER TABLE " + Quoting.name(table.name());
    List<String> statements = new ArrayList<>();
    int kept = 0;
    for (SqliteTable.Column column : old.columns()) {
      if (table.column(column.name()).isEmpty()) {
        statements.add(alter + " DROP COLUMN " + Quoting.name(column.name()));
      } else if (!table.columns().get(kept++).canonical(words).equals(column.canonical(words))) {
        return false;
      }
    }
    for (SqliteTable.Column column : table.columns().subList(kept, table.columns().size())) {
      if (!column.canBeAdded()) {
        return false;
      }
      statements.add(alter + " ADD COLUMN " + column.definition().text());
    }
    return old.frame(words).equals(table.frame(words)) && script.attempt(statements);
  }

  /** Prepares for a DROP TABLE. */
  private void clearAround(SqliteTable table) throws SQLException {
    guard(table);
    dependants.dropUsersOf(table.name());
  }

  private void guard(SqliteTable table) throws SQLException {
    if (!guarded
        && Stream.concat(from.tables().stream(), to.tables().stream())
            .anyMatch(child -> child.refersTo(table))) {
      guarded = true;
      script.comment(
          """
          With foreign keys on, dropping a table deletes its child rows, so this stops if they are.
          QueryBundle switches them off around a migration and checks them afterwards. With another
          tool, connect with them off and run PRAGMA foreign_key_check when it is done.""");
      script.run(FOREIGN_KEY_GUARD);
    }
  }

  private String spareName(SqliteTable table) {
    String name = "new_" + table.name();
    while (words.contains(Names.lower(name)) || !spareNames.add(Names.lower(name))) {
      name = "new_" + name;
    }
    return name;
  }
}
