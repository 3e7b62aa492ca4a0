package dev.querybundle.processor.diff.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.processor.diff.plan.DiffRefusal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A derived script, rewritten so that it keeps nobody waiting while a table is scanned. The quick
 * statements stay in one transaction, and the slow work follows it, unless a statement needs that
 * work done first. Each statement is run on a scratch database, and watched.
 */
public final class NonBlockingScript {
  private static final Dialect DIALECT = Dialect.POSTGRESQL;
  private static final Pattern DROPS_DATA =
      SafeForm.pattern("DROP TABLE .*|ALTER TABLE %2$s DROP COLUMN .*");

  private final OneOffSql scratch;
  private final TableWork work;
  private final RetiredIndexes retired;
  private final List<String> later = new ArrayList<>();

  /** Drops of tables and columns, which wait for the slow work, since rows may make that fail. */
  private final List<String> drops = new ArrayList<>();

  private final Set<String> warnings = new LinkedHashSet<>();

  /** What would break queries half way. Refused last, since a rewrite is often its cause. */
  private final List<String> gaps = new ArrayList<>();

  /** The text of each transaction, or statement outside one, that is complete. */
  private final List<String> parts = new ArrayList<>();

  /** The open transaction's statements, each with the comments before it. */
  private final List<String> open = new ArrayList<>();

  /** The objects that are there both before and after the script. */
  private final Set<String> lasting = new LinkedHashSet<>();

  private String comments = "";
  private boolean concurrent;
  private boolean droppedData;

  private NonBlockingScript(OneOffSql scratch, Set<String> emptyTables) throws SQLException {
    this.scratch = scratch;
    this.work = new TableWork(scratch, emptyTables);
    this.retired = new RetiredIndexes(scratch, work);
  }

  /**
   * Rewrites a script, and proves that it leads to the same schema, which it leaves the database
   * in.
   *
   * @param database in autocommit mode
   * @throws DiffRefusal if some of it has no such form
   */
  public static NonBlockingScript of(String script, Connection database, Set<String> emptyTables)
      throws SQLException {
    NonBlockingScript result = new NonBlockingScript(new OneOffSql(database), emptyTables);
    result.rewrite(script);
    return result;
  }

  /** For a migrator that starts no transaction of its own. */
  public String text() {
    return (String.join("\n", parts) + "\n" + comments).strip() + "\n";
  }

  /** Whether it cannot run as one transaction. If it can, the original is as good. */
  public boolean isDivided() {
    return concurrent || parts.size() > 1;
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  private void rewrite(String script) throws SQLException {
    List<ScriptStatement> statements = ScriptStatement.split(script, DIALECT);
    lasting.addAll(definitions().keySet());
    scratch.execute("BEGIN");
    for (ScriptStatement statement : statements) {
      scratch.execute(PolicyRoles.noted(statement.sql()));
    }
    Map<String, String> wanted = definitions();
    lasting.retainAll(wanted.keySet());
    scratch.execute("ROLLBACK");
    scratch.execute("BEGIN");
    int end = 0;
    try {
      for (ScriptStatement statement : statements) {
        comments += script.substring(end, statement.start()).stripLeading();
        end = script.indexOf(';', statement.start() + statement.sql().length()) + 1;
        place(statement.sql(), script.substring(end));
      }
      comments += script.substring(end).stripLeading();
      catchUp();
      scratch.execute("COMMIT");
    } catch (SQLException e) {
      throw new DiffRefusal("its non-blocking form fails on a scratch database: " + e.getMessage());
    }
    if (!gaps.isEmpty()) {
      throw new DiffRefusal(gaps.get(0));
    }
    if (!definitions().equals(wanted)) {
      throw new DiffRefusal("its non-blocking form would lead to another schema");
    }
  }

  private Map<String, String> definitions() throws SQLException {
    return PostgresSchema.read(scratch).definitions();
  }

  private void place(String sql, String rest) throws SQLException {
    if (DROPS_DATA.matcher(sql).matches()) {
      drops.add(sql);
      return;
    }
    // An index would go on holding what a function's former body computed.
    if (sql.startsWith("CREATE OR REPLACE ") && !retired.isEmpty()) {
      divideBefore(sql, rest);
    }
    Optional<SafeForm> safe = SafeForm.of(sql);
    List<String> now;
    List<String> afterwards = List.of();
    if (safe.isPresent() && work.isPlainTable(safe.get().table())) {
      now = safe.get().now();
      afterwards = safe.get().later();
    } else {
      now = retired.postpone(sql, rest).orElse(List.of(sql));
    }
    for (String each : now) {
      // A SELECT moves a new sequence on, which no insert may come before.
      if (each.startsWith("SELECT ")) {
        run(each);
      } else if (!attempt(each)) {
        divideBefore(each, rest);
        run(each);
      }
    }
    later.addAll(afterwards);
  }

  /** Adds a statement to the open transaction if it works there, and blocks nobody. */
  private boolean attempt(String sql) throws SQLException {
    if (fits(List.of(sql))) {
      run(sql);
      return true;
    }
    if (drops.isEmpty() || !fits(Stream.concat(drops.stream(), Stream.of(sql)).toList())) {
      return false;
    }
    drops.add(sql);
    // Such as the type of a dropped column, which can wait with it.
    if (!sql.startsWith("DROP ")) {
      runDrops();
    }
    return true;
  }

  private boolean fits(List<String> statements) throws SQLException {
    scratch.execute("SAVEPOINT attempt");
    boolean fits = true;
    try {
      for (String sql : statements) {
        fits &=
            work.run(sql).isEmpty() && !(sql.contains(" REFERENCES ") && retired.areReferenced());
      }
    } catch (SQLException needsLaterWork) {
      fits = false;
    }
    scratch.execute("ROLLBACK TO attempt");
    scratch.execute("RELEASE attempt");
    return fits;
  }

  private void runDrops() throws SQLException {
    for (String drop : drops) {
      run(drop);
    }
    drops.clear();
  }

  private void run(String sql) throws SQLException {
    Optional<String> table = work.run(sql);
    if (table.isPresent()) {
      throw new DiffRefusal(
          "this scans or rewrites %s while writes wait, and has no other form:\n%s"
              .formatted(table.get(), sql.indent(4).stripTrailing()));
    }
    note(sql);
  }

  private void note(String sql) {
    droppedData |= DROPS_DATA.matcher(sql).matches();
    open.add(comments + sql + ";\n");
    comments = "";
  }

  /** Does the slow work early, which shows everyone the schema as it is half way. */
  private void divideBefore(String sql, String rest) throws SQLException {
    for (String table : retired.tablesWithSuccessorsIn(rest)) {
      warnings.add("an index or key of " + table + " is dropped before all its new keys are built");
    }
    String own = comments;
    comments = "";
    catchUp();
    comments = own;
    Set<String> missing = new LinkedHashSet<>(lasting);
    missing.removeAll(definitions().keySet());
    for (String object : missing) {
      if (object.startsWith("index ") || object.startsWith("constraint ")) {
        warnings.add("the " + object + " is missing for part of the migration");
      } else if (!object.startsWith("comment ")) {
        gaps.add(
            "the %s would be missing while slow work is done for:\n%s"
                .formatted(object, sql.indent(4).stripTrailing()));
      }
    }
  }

  /** Commits, and does what has been put off. A new transaction is open afterwards. */
  private void catchUp() throws SQLException {
    if (!later.isEmpty()) {
      commit();
      if (droppedData) {
        warnings.add(
            "a table or column is dropped before slow work, and is gone even if that fails");
      }
    }
    // A new primary key ends the old one, whose uniqueness another new index may take over.
    later.sort(Comparator.comparing(RetiredIndexes::addsPrimaryKey));
    for (String sql : later) {
      for (String drop : retired.displacedBy(sql)) {
        run(drop);
      }
      runAlone(sql);
    }
    later.clear();
    runDrops();
    commit();
    for (String drop : retired.takeAll()) {
      runAlone(drop);
    }
  }

  private void runAlone(String sql) throws SQLException {
    if (sql.matches("(?s)(CREATE|CREATE UNIQUE|DROP) INDEX CONCURRENTLY .*")) {
      scratch.execute("COMMIT");
      scratch.execute(sql);
      scratch.execute("BEGIN");
      note(sql);
      concurrent = true;
    } else {
      run(sql);
    }
    commit();
  }

  private void commit() throws SQLException {
    scratch.execute("COMMIT");
    scratch.execute("BEGIN");
    if (!open.isEmpty()) {
      parts.add(open.size() == 1 ? open.get(0) : "BEGIN;\n" + String.join("", open) + "COMMIT;\n");
      open.clear();
    }
  }
}
