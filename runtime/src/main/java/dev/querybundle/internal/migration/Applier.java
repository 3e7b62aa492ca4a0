package dev.querybundle.internal.migration;

import dev.querybundle.internal.migration.HistoryComparison.Entry;
import dev.querybundle.migration.MigrationStatus;
import dev.querybundle.migration.MigrationStatus.State;
import dev.querybundle.migration.Verification;
import dev.querybundle.spi.Migration;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Applies what is pending. Each migration starts, under the lock, with a look at the history. */
public final class Applier {
  private final MigrationTarget target;
  private final List<MigrationStatus> applied = new ArrayList<>();

  /** The ids of the scripts that every call runs, and that this one has yet to. */
  private final Set<String> due;

  private Applier(MigrationTarget target) {
    this.target = target;
    this.due = target.migrations().repeatedAlways();
  }

  /** Returns the migrations that this call, and not a rival, applied. */
  public static List<MigrationStatus> migrate(MigrationTarget target) throws SQLException {
    Applier applying = new Applier(target);
    boolean more = !applying.isUpToDate(target.readUnlocked());
    while (more) {
      more = target.locked(applying::applyPending);
    }
    return List.copyOf(applying.applied);
  }

  /** The usual start needs no lock and no right to write. */
  private boolean isUpToDate(HistoryState state) throws SQLException {
    HistoryComparison comparison = compare(state);
    return !state.rows().isEmpty()
        && !state.isUnfinished()
        && comparison.toApply(target.options().last()).isEmpty()
        && plan(state).isEmpty();
  }

  /**
   * Follows one plan for as long as no rival changes the history, since to plan afresh for each
   * migration would cost the square of their number. Returns whether a new plan is needed.
   */
  private boolean applyPending(HistoryState state) throws SQLException {
    List<Entry> pending = plan(state);
    long recorded =
        state.rows().stream().filter(row -> row.state() != HistoryRow.State.REVERTED).count();
    for (int i = 0; i < pending.size(); i++) {
      if (i > 0) {
        Entry last = pending.get(i - 1);
        Entry next = pending.get(i);
        if (state.foreign().isPresent() || !addsRow(last) || !addsRow(next)) {
          return true;
        }
        // A rival may be waiting, inside its transaction, for the lock that the last script held.
        target.backend().release();
        target.lock().begin();
        if (!target.history().standsBetween(last.migration(), next.migration(), recorded + i)) {
          return true;
        }
      }
      if (!apply(pending.get(i))) {
        return true;
      }
    }
    return false;
  }

  private static boolean addsRow(Entry entry) {
    return entry.role() == Migration.Role.VERSIONED && entry.state() == State.PENDING;
  }

  /** Returns false if the script has kept nothing, and should be run again. */
  private boolean apply(Entry entry) throws SQLException {
    HistoryRow row =
        HistoryRow.of(entry.migration(), HistoryRow.State.APPLYING)
            .with(HistoryRow.State.APPLYING, progress(entry));
    if (!new ScriptRun(target.lock(), target.migrations().up(entry.migration()), row).run()) {
      return false;
    }
    due.remove(row.id());
    HistoryRow finished = row.with(HistoryRow.State.APPLIED, PartialProgress.NONE);
    return applied.add(new Entry(entry.migration(), finished, State.APPLIED).status());
  }

  private HistoryComparison compare(HistoryState state) {
    return target.compare(
        state.rows().stream()
            .filter(row -> row.isUnfinished() || !due.contains(row.id()))
            .toList());
  }

  /** What to apply; throws if the database and the application disagree. */
  private List<Entry> plan(HistoryState state) throws SQLException {
    HistoryComparison comparison = compare(state);
    state.requireOurs(comparison);
    comparison.requireSamePast();
    List<Entry> unknown = comparison.unknownVersions();
    if (!unknown.isEmpty()) {
      requireAcceptable(state, unknown);
    }
    comparison.requireInOrder();
    for (Entry entry : comparison.in(State.INTERRUPTED)) {
      if (entry.row().state() == HistoryRow.State.REVERTING) {
        throw MigrationErrors.unfinished(
            "the revert of " + entry.script(), "revert again to finish it");
      }
    }
    List<Entry> pending = comparison.toApply(target.options().last());
    for (Entry entry : pending) {
      target.requireRunnable(target.migrations().up(entry.migration()), progress(entry).done());
      if (entry.state() == State.INTERRUPTED) {
        target.lock().requireHoldable(entry.script());
      }
    }
    return pending;
  }

  private void requireAcceptable(HistoryState state, List<Entry> unknown) throws SQLException {
    if (!target.options().acceptsNewer()) {
      throw MigrationErrors.tooNew(
          unknown,
          "run the release that has it, or use Migrator.acceptingNewer during a rolling deploy");
    }
    Verification verification = Inspection.verify(target, state);
    if (!verification.fits()) {
      throw MigrationErrors.tooNew(unknown, verification.toString());
    }
  }

  private static PartialProgress progress(Entry entry) {
    return entry.state() == State.INTERRUPTED ? entry.row().progress() : PartialProgress.NONE;
  }
}
