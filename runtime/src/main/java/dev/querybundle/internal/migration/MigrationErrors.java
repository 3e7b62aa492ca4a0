package dev.querybundle.internal.migration;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.migration.HistoryComparison.Entry;
import dev.querybundle.internal.script.Script;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;

/** The migrator's errors. Each says what is wrong and what to do about it. */
public final class MigrationErrors {
  private static final int MOST_LISTED = 5;

  private MigrationErrors() {}

  static QueryException edited(List<Entry> edited) {
    return about(
        edited.get(0).script(),
        ErrorCode.MIGRATION_EDITED,
        scripts(edited)
            + " changed after it was applied; restore the old text and put the change in a new"
            + " migration (a schema of one file must first become V1__schema.sql in a folder)");
  }

  static QueryException tooNew(List<Entry> unknown, String remedy) {
    return about(
        unknown.get(0).script(),
        ErrorCode.DATABASE_TOO_NEW,
        "the database has " + scripts(unknown) + ", which this application lacks; " + remedy);
  }

  static QueryException tooOld(HistoryComparison.Gap gap) {
    return new QueryException(
        ErrorCode.DATABASE_TOO_OLD,
        gap + "; first migrate it with a release that has the ones between",
        Map.of("version", gap.reached().toString()),
        null);
  }

  static QueryException outOfOrder(List<Entry> late) {
    return about(
        late.get(0).script(),
        ErrorCode.MIGRATION_OUT_OF_ORDER,
        scripts(late)
            + " has not run, though a later version has; give it a version above the latest");
  }

  static QueryException renumbered(String script) {
    return about(
        script,
        ErrorCode.MIGRATION_OUT_OF_ORDER,
        "a script of the same version has been added or removed before "
            + script
            + ", which was applied; put the folder back, and give a new script a version above the latest");
  }

  static QueryException noHistory(List<String> tables) {
    return new QueryException(
        ErrorCode.HISTORY_MISSING,
        "the database has tables ("
            + listed(tables)
            + ") and no history; record the version that"
            + " they match as a baseline, with Migrator.baseline or \"migration baseline\""
            + " (0 if no migration made them)");
  }

  static QueryException managedBy(String tool) {
    return refused(
        tool
            + " has migrated this database; leave that to it and only call verify, or adopt its"
            + " history with Migrator.takeOver or \"migration take-over\"");
  }

  static QueryException stepMissing(Script script, int index) {
    String step = script.action(index).sql();
    return new QueryException(
        ErrorCode.STEP_MISSING,
        script.place(index)
            + " declares the data step \""
            + step
            + "\", which was not supplied;"
            + " migrate from the application, with Schema.migrate(db, steps)",
        Map.of("script", script.name(), "step", step),
        null);
  }

  static QueryException stepSkippedBy(String tool, Script script, int index) {
    return about(
        script.name(),
        ErrorCode.STEP_MISSING,
        tool
            + " applied "
            + script.place(index)
            + " without its data step \""
            + script.action(index).sql()
            + "\"; do that step's work, then use Migrator.baseline");
  }

  static QueryException inDoubt(Script script, int index) {
    return about(
        script.name(),
        ErrorCode.MIGRATION_INTERRUPTED,
        "the statement at "
            + script.place(index)
            + " runs outside a transaction and was not seen"
            + " to finish; all before it is committed. See whether it took effect: if so, call"
            + " Migrator.repair with SKIP_STATEMENT; if not, undo any part of it (such as an invalid"
            + " index) and call it with RETRY_STATEMENT");
  }

  static QueryException doubtfulEdited(Script script, int index) {
    return about(
        script.name(),
        ErrorCode.MIGRATION_INTERRUPTED,
        "the statement at "
            + script.place(index)
            + " was started outside a transaction, and has changed since; restore it, or undo what"
            + " it did and call Migrator.repair with RETRY_STATEMENT to go on with the new text");
  }

  static QueryException editedHalfway(String script, int done) {
    return about(
        script,
        ErrorCode.MIGRATION_INTERRUPTED,
        script
            + " stopped halfway, and its first "
            + done
            + " statements, which were committed, have"
            + " changed since; restore them, or undo them by hand and call Migrator.repair with"
            + " START_OVER");
  }

  static QueryException unfinished(String script, String remedy) {
    return about(script, ErrorCode.MIGRATION_INTERRUPTED, script + " stopped halfway; " + remedy);
  }

  static QueryException forbidden(SQLException cause) {
    return new QueryException(
        ErrorCode.MIGRATION_REFUSED,
        "the database's user may not read or keep the history; grant it that right, or connect as"
            + " the schema's owner ("
            + OneOffSql.reason(cause)
            + ")",
        Map.of(),
        cause);
  }

  static QueryException failed(Script script, String place, Throwable cause, String outcome) {
    return new QueryException(
        ErrorCode.MIGRATION_FAILED,
        place + " failed: " + OneOffSql.reason(cause) + "; " + outcome,
        Map.of("script", script.name()),
        cause);
  }

  static QueryException pooled(String script) {
    return about(
        script,
        ErrorCode.MIGRATION_REFUSED,
        script
            + " needs more than one transaction, and so a lock that a pooler such as PgBouncer"
            + " in transaction mode would lose; connect straight to PostgreSQL, or use"
            + " Migrator.assumingOwnSession if the proxy keeps one session for each connection");
  }

  static QueryException callersTransaction() {
    return refused(
        "the connection is in a transaction, and each migration must commit its own; migrate"
            + " outside db.transaction, on a connection in autocommit mode");
  }

  static QueryException cancelled() {
    return new QueryException(ErrorCode.CANCELLED, "the migrating thread was interrupted");
  }

  public static QueryException refused(String why) {
    return new QueryException(ErrorCode.MIGRATION_REFUSED, why);
  }

  private static QueryException about(String script, ErrorCode code, String message) {
    return new QueryException(code, message, Map.of("script", script), null);
  }

  private static String scripts(List<Entry> entries) {
    return listed(entries.stream().map(Entry::script).toList());
  }

  private static String listed(List<String> names) {
    int more = names.size() - MOST_LISTED;
    return String.join(", ", names.stream().limit(MOST_LISTED).toList())
        + (more > 0 ? " and " + more + " more" : "");
  }
}
