package dev.querybundle.internal.migration;

import dev.querybundle.internal.migration.HistoryComparison.Entry;
import dev.querybundle.internal.script.Action;
import dev.querybundle.internal.script.Script;
import dev.querybundle.migration.MigrationStatus;
import dev.querybundle.migration.MigrationStatus.State;
import dev.querybundle.migration.Repair;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.Migration.Role;
import java.sql.SQLException;
import java.util.List;

/** Changes the history without running a script: baseline, take-over and repair. */
public final class HistoryEdits {
  private HistoryEdits() {}

  public static List<MigrationStatus> baseline(MigrationTarget target, Version version)
      throws SQLException {
    MigrationSet migrations = target.migrations();
    List<Migration> covered =
        migrations.inForce(List.of()).stream()
            .filter(each -> each.role() != Role.REPEATABLE)
            .filter(
                each ->
                    !migrations
                        .sortKey(Version.of(each.version()))
                        .isAfter(migrations.sortKey(version)))
            .toList();
    if (covered.isEmpty() && version.equals(Version.of("0"))) {
      // The tables that are there are someone else's, and every migration is still to run.
      return target.locked(state -> adopt(target, List.of()));
    }
    if (covered.stream().noneMatch(each -> Version.of(each.version()).equals(version))) {
      throw MigrationErrors.refused("no migration has version " + version + "; name one that does");
    }
    List<HistoryRow> rows =
        covered.stream().map(each -> HistoryRow.of(each, HistoryRow.State.ADOPTED)).toList();
    return target.locked(
        state -> {
          List<HistoryRow> present =
              state.rows().stream()
                  .filter(row -> row.state() != HistoryRow.State.REVERTED)
                  .toList();
          if (ids(present).containsAll(ids(rows))) {
            // An application may make this call at every start.
            return List.of();
          }
          if (!present.isEmpty()) {
            throw MigrationErrors.refused(
                "the database has a history, so it needs no baseline; migrate");
          }
          if (state.userTables().isEmpty()) {
            throw MigrationErrors.refused(
                "the database has no tables, so it cannot be at version " + version + "; migrate");
          }
          return adopt(target, rows);
        });
  }

  public static List<MigrationStatus> takeOver(MigrationTarget target) throws SQLException {
    return target.locked(
        state -> {
          if (state.foreign().isEmpty()) {
            if (state.hasHistory() || state.userTables().isEmpty()) {
              return List.of();
            }
            throw MigrationErrors.refused(
                "no other tool's history table records a migration here; use Migrator.baseline");
          }
          List<HistoryRow> rows = state.notTakenOver();
          requireSound(target, state.foreign().get().tool().title(), target.compare(rows));
          return adopt(target, rows);
        });
  }

  private static void requireSound(MigrationTarget target, String tool, HistoryComparison theirs)
      throws SQLException {
    if (!theirs.in(State.INTERRUPTED).isEmpty()) {
      throw MigrationErrors.unfinished(
          theirs.in(State.INTERRUPTED).get(0).script(), "repair it with " + tool + " first");
    }
    if (!theirs.in(State.EDITED).isEmpty()) {
      throw MigrationErrors.edited(theirs.in(State.EDITED));
    }
    if (!theirs.unknownVersions().isEmpty()) {
      throw MigrationErrors.tooNew(
          theirs.unknownVersions(), "take over with the release that has it");
    }
    for (Entry entry : theirs.in(State.APPLIED)) {
      if (entry.known() != null && entry.recorded() != null && !entry.row().checksum().isEmpty()) {
        Script script = target.migrations().up(entry.migration());
        for (int i = 0; i < script.size(); i++) {
          if (script.action(i).kind() == Action.Kind.STEP) {
            throw MigrationErrors.stepSkippedBy(tool, script, i);
          }
        }
      }
    }
  }

  private static List<MigrationStatus> adopt(MigrationTarget target, List<HistoryRow> rows)
      throws SQLException {
    target.history().createIfMissing();
    for (HistoryRow row : rows) {
      target.history().put(row);
    }
    target.lock().commit();
    return target.compare(rows).entries().stream()
        .filter(entry -> entry.recorded() != null)
        .map(Entry::status)
        .toList();
  }

  public static List<MigrationStatus> repair(MigrationTarget target, Repair repair)
      throws SQLException {
    return target.locked(
        state -> {
          List<Entry> interrupted = target.compare(state.rows()).in(State.INTERRUPTED);
          for (Entry entry : interrupted) {
            target.lock().requireHoldable(entry.script());
            if (repair == Repair.START_OVER) {
              target.history().forgetAttempt(entry.row());
            } else {
              settle(target, entry, repair == Repair.SKIP_STATEMENT);
            }
          }
          target.lock().commit();
          return interrupted.stream().map(Entry::status).toList();
        });
  }

  private static void settle(MigrationTarget target, Entry entry, boolean tookEffect)
      throws SQLException {
    HistoryRow row = entry.row();
    if (entry.known() == null) {
      throw MigrationErrors.tooNew(List.of(entry), "repair with the release that has it");
    }
    if (!row.progress().inDoubt()) {
      throw MigrationErrors.refused(
          "no statement of "
              + entry.script()
              + " is in doubt; run it again, and it goes on from"
              + " where it stopped");
    }
    Migration migration = entry.migration();
    Script script =
        row.state() == HistoryRow.State.APPLYING
            ? target.migrations().up(migration)
            : target.migrations().down(migration);
    row.progress().requireSameStart(script);
    // What stands there now may be retried, but to skip it could leave out another statement.
    if (tookEffect) {
      row.progress().requireSameDoubt(script);
    }
    int done = row.progress().done() + (tookEffect ? 1 : 0);
    target.history().put(row.with(row.state(), PartialProgress.of(script, done, false)));
  }

  private static List<String> ids(List<HistoryRow> rows) {
    return rows.stream().map(HistoryRow::id).toList();
  }
}
