package dev.querybundle.internal.migration;

import dev.querybundle.internal.migration.HistoryComparison.Entry;
import dev.querybundle.migration.MigrationStatus;
import dev.querybundle.migration.MigrationStatus.State;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.Migration.Role;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Undoes the latest migrations with their down scripts. */
public final class Reverter {
  private final MigrationTarget target;
  private final List<MigrationStatus> reverted = new ArrayList<>();

  private Reverter(MigrationTarget target) {
    this.target = target;
  }

  /**
   * Returns what it reverted, newest first.
   *
   * @param toRedo whether they are to be applied again, which is then first shown to be possible
   */
  public static List<MigrationStatus> revert(MigrationTarget target, int count, boolean toRedo)
      throws SQLException {
    Reverter reverting = new Reverter(target);
    List<Migration> chosen = target.locked(state -> reverting.choose(state, count, toRedo));
    for (Migration migration : chosen) {
      boolean finished = false;
      while (!finished) {
        finished = target.locked(state -> reverting.undo(state, migration));
      }
    }
    return List.copyOf(reverting.reverted);
  }

  private List<Migration> choose(HistoryState state, int count, boolean toRedo)
      throws SQLException {
    List<Entry> applied = newestFirst(state);
    List<Entry> chosen = applied.subList(0, Math.min(count, applied.size()));
    for (Entry entry : chosen) {
      if (entry.known() == null || entry.role() == Role.BASELINE) {
        throw MigrationErrors.refused(
            entry.script() + " is a baseline or is no longer kept, so it cannot be reverted");
      }
      target.requireRunnable(target.migrations().down(entry.migration()), 0);
      if (toRedo) {
        target.requireRunnable(target.migrations().up(entry.migration()), 0);
      }
    }
    if (toRedo && !chosen.isEmpty()) {
      requireRedoable(state, chosen);
    }
    return chosen.stream().map(Entry::migration).toList();
  }

  /** An edited script may be redone, as that is what redo is for, but none may stay behind. */
  private void requireRedoable(HistoryState state, List<Entry> chosen) throws SQLException {
    Version oldest = target.migrations().sortKey(chosen.get(chosen.size() - 1).version());
    List<HistoryRow> remaining =
        state.rows().stream()
            .filter(
                row ->
                    row.hasVersion() && oldest.isAfter(target.migrations().sortKey(row.version())))
            .toList();
    HistoryComparison after = target.compare(remaining);
    after.requireSamePast();
    after.requireInOrder();
    for (Entry entry : after.toApply(chosen.get(0).version())) {
      target.requireRunnable(target.migrations().up(entry.migration()), 0);
    }
  }

  private boolean undo(HistoryState state, Migration migration) throws SQLException {
    List<Entry> applied = newestFirst(state);
    if (applied.stream().noneMatch(entry -> migration.equals(entry.known()))) {
      // A rival has reverted it.
      return true;
    }
    Entry newest = applied.get(0);
    if (!migration.equals(newest.known())) {
      throw MigrationErrors.refused(newest.script() + " was applied in the meantime; try again");
    }
    for (HistoryRow row : state.rows()) {
      if (!row.hasVersion()) {
        // The down script may drop what they made.
        target.history().put(row.with(HistoryRow.State.REVERTED, PartialProgress.NONE));
      }
    }
    HistoryRow row = newest.row().with(HistoryRow.State.REVERTING, newest.row().progress());
    if (!new ScriptRun(target.lock(), target.migrations().down(migration), row).run()) {
      return false;
    }
    return reverted.add(new Entry(migration, null, State.PENDING).status());
  }

  private List<Entry> newestFirst(HistoryState state) throws SQLException {
    HistoryComparison comparison = target.compare(state.rows());
    state.requireOurs(comparison);
    if (!comparison.unknownVersions().isEmpty()) {
      throw MigrationErrors.tooNew(
          comparison.unknownVersions(), "revert with the release that has it");
    }
    for (Entry entry : comparison.in(State.INTERRUPTED)) {
      target.lock().requireHoldable(entry.script());
      if (entry.row().state() == HistoryRow.State.APPLYING) {
        throw MigrationErrors.unfinished(
            entry.script(),
            "migrate to finish it, or undo it by hand and call Migrator.repair with START_OVER");
      }
    }
    List<Entry> applied = new ArrayList<>(comparison.entries());
    applied.removeIf(entry -> entry.recorded() == null || !entry.hasVersion());
    Collections.reverse(applied);
    return applied;
  }
}
