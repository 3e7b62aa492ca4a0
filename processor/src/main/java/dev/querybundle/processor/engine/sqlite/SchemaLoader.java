package dev.querybundle.processor.engine.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.catalog.DeclaredFunction;
import dev.querybundle.processor.report.LookAlike;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Runs a schema's scripts in the scratch database. */
final class SchemaLoader {
  /** The pragmas that decide what later statements do. The rest are checked but not obeyed. */
  private static final Set<String> SHAPING_PRAGMAS =
      Set.of(
          "legacy_alter_table",
          "writable_schema",
          "ignore_check_constraints",
          "recursive_triggers");

  private static final String TEMPORARY_OBJECTS =
      "SELECT type, name FROM temp.sqlite_schema WHERE type <> 'index' AND name NOT GLOB 'sqlite_*'";

  private final SqliteScratch scratch;
  private final List<DeclaredFunction> functions;
  private final Report report;
  private boolean wroteSchema;

  SchemaLoader(SqliteScratch scratch, List<DeclaredFunction> functions, Report report) {
    this.scratch = scratch;
    this.functions = functions;
    this.report = report;
  }

  /** Stops at the first error, since the later ones would mostly follow from it. */
  boolean load(List<SourceFile> scripts) {
    for (SourceFile script : scripts) {
      if (!load(script)) {
        return false;
      }
    }
    return true;
  }

  private boolean load(SourceFile script) {
    List<ScriptStatement> statements = ScriptStatement.split(script.text(), Dialect.SQLITE);
    Set<String> shadows = shadowNames(statements);
    for (int i = 0; i < statements.size(); i++) {
      ScriptStatement statement = statements.get(i);
      Words words = Words.of(statement.sql());
      if (words.is(0, "ATTACH") || (words.is(0, "VACUUM") && words.indexOf("INTO") > 0)) {
        String what = words.is(0, "ATTACH") ? "ATTACH" : "VACUUM INTO";
        report.add(Message.SCHEMA_REACHES_OUT, script.at(statement.start()), what);
        return false;
      }
      try {
        if (Rebuilds.setsAside(words, statements.subList(i + 1, statements.size()))) {
          renameAlone(words);
        } else {
          run(words, shadows);
        }
      } catch (SQLException e) {
        refuse(script, statement.start(), words, SqliteScratch.reason(e));
        return false;
      }
    }
    endScript();
    return true;
  }

  /** As in a migration, a script's settings and temporary objects end with it. */
  private void endScript() {
    if (inTransaction()) {
      scratch.command("COMMIT");
    }
    // A dump writes virtual tables straight into sqlite_schema, which must then be read again.
    // That costs as much as the whole schema, so it is not done after every migration.
    if (wroteSchema) {
      scratch.command("PRAGMA writable_schema = RESET");
      wroteSchema = false;
    }
    SHAPING_PRAGMAS.forEach(pragma -> scratch.command("PRAGMA " + pragma + " = OFF"));
    try {
      for (List<String> object : scratch.rows(TEMPORARY_OBJECTS)) {
        scratch.run("DROP " + object.get(0) + " IF EXISTS temp." + Words.quote(object.get(1)));
      }
    } catch (SQLException e) {
      throw SqliteScratch.broken(e);
    }
  }

  /** Renames a table, and leaves the keys, views and triggers that name it as they are. */
  private void renameAlone(Words rename) throws SQLException {
    String before = scratch.rows("PRAGMA legacy_alter_table").get(0).get(0);
    scratch.run("PRAGMA legacy_alter_table = ON");
    scratch.run(rename.sql());
    scratch.run("PRAGMA legacy_alter_table = " + before);
  }

  private void run(Words words, Set<String> shadows) throws SQLException {
    int table = words.created("TABLE");
    if (table > 0
        && (Words.fold(words.name(table)).startsWith("sqlite_")
            || shadows.contains(words.tokens().get(table).text()))) {
      return;
    }
    if (words.is(0, "VACUUM")) {
      scratch.labels(words.sql());
    } else if (SHAPING_PRAGMAS.contains(Words.fold(words.name(words.pragma())))) {
      wroteSchema |= Words.fold(words.name(words.pragma())).equals("writable_schema");
      scratch.run(words.sql());
    } else {
      scratch.run(words.disarmed().sql());
    }
  }

  /**
   * The tables that a script's virtual tables make for themselves, quoted as {@code .schema} prints
   * them. It may list them before or after their owner.
   */
  private static Set<String> shadowNames(List<ScriptStatement> statements) {
    Set<String> names = new HashSet<>();
    for (ScriptStatement statement : statements) {
      if (!statement.sql().regionMatches(true, 0, "CREATE VIRTUAL", 0, 14)) {
        continue;
      }
      Words words = Words.of(statement.sql());
      String owner = words.name(words.created("TABLE"));
      String module = Words.fold(words.name(words.indexOf("USING") + 1));
      if (module.startsWith("fts")) {
        Stream.of("data", "idx", "content", "docsize", "config", "segments", "segdir", "stat")
            .forEach(part -> names.add("'" + owner.replace("'", "''") + "_" + part + "'"));
      } else if (module.startsWith("rtree")) {
        Stream.of("node", "parent", "rowid")
            .forEach(part -> names.add(Words.quote(owner + "_" + part)));
      }
    }
    return names;
  }

  private boolean inTransaction() {
    try {
      scratch.run("BEGIN");
      scratch.run("COMMIT");
      return false;
    } catch (SQLException alreadyOpen) {
      return true;
    }
  }

  private void refuse(SourceFile script, int start, Words words, String reason) {
    SqliteCatalog catalog = new SqliteCatalog(scratch, functions);
    Finding finding = new SqliteDiagnosis(scratch, catalog, words, 0, reason).finding();
    String hint = finding.arguments().get(finding.arguments().size() - 1);
    boolean helps = hint.startsWith("did you mean") || finding.message() == Message.NO_FUNCTION;
    String text = helps ? reason + " (" + hint + ")" : reason;
    String pasted = LookAlike.note(script.at(start), Dialect.SQLITE);
    report.add(
        Message.SCHEMA_REFUSED, script.at(start + finding.offset()), "SQLite", text + pasted);
  }
}
