package dev.querybundle.internal.migration;

import dev.querybundle.internal.migration.Standing.Entry;
import dev.querybundle.migration.MigrationStatus;
import dev.querybundle.migration.MigrationStatus.State;
import dev.querybundle.migration.Verification;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Applies what is pending. The history is read afresh, under the lock, for each migration. */
public final class Applying {
  private final Target target;
  private final List<MigrationStatus> applied = new ArrayList<>();

  private Applying(Target target) {
    this.target = target;
  }

  /** Returns the migrations that this call, and not a rival, applied. */
  public static List<MigrationStatus> migrate(Target target) throws SQLException {
    Applying applying = new Applying(target);
    boolean more = !applying.isUpToDate(target.glance());
    while (more) {
      more = target.locked(applying::applyNext);
    }
    return List.copyOf(applying.applied);
  }

  /** The usual start needs no lock and no right to write. */
  private boolean isUpToDate(Snapshot snapshot) throws SQLException {
    Standing standing = target.standing(snapshot.rows());
    return !snapshot.rows().isEmpty()
        && !snapshot.isUnfinished()
        && standing.toApply(target.options().last()).isEmpty()
        && plan(snapshot).isEmpty();
  }

  private boolean applyNext(Snapshot snapshot) throws SQLException {
    List<Entry> pending = plan(snapshot);
    if (pending.isEmpty()) {
      return false;
    }
    Entry next = pending.get(0);
    HistoryRow row =
        HistoryRow.of(next.migration(), HistoryRow.State.APPLYING)
            .with(HistoryRow.State.APPLYING, progress(next));
    if (!new ScriptRun(target.lock(), target.up(next.migration()), row).run()) {
      return true;
    }
    HistoryRow finished = row.with(HistoryRow.State.APPLIED, Halfway.NONE);
    applied.add(new Entry(next.migration(), finished, State.APPLIED).status());
    return pending.size() > 1;
  }

  /** What to apply; throws if the database and the application disagree. */
  private List<Entry> plan(Snapshot snapshot) throws SQLException {
    Standing standing = target.standing(snapshot.rows());
    snapshot.requireOurs(standing);
    standing.requireSamePast();
    List<Entry> unknown = standing.unknownVersions();
    if (!unknown.isEmpty()) {
      requireAcceptable(snapshot, unknown);
    }
    standing.requireInOrder();
    for (Entry entry : standing.in(State.INTERRUPTED)) {
      if (entry.row().state() == HistoryRow.State.REVERTING) {
        throw Refusals.unfinished("the revert of " + entry.script(), "revert again to finish it");
      }
    }
    List<Entry> pending = standing.toApply(target.options().last());
    for (Entry entry : pending) {
      target.requireRunnable(target.up(entry.migration()), progress(entry).done());
      if (entry.state() == State.INTERRUPTED) {
        target.lock().requireHoldable(entry.script());
      }
    }
    return pending;
  }

  private void requireAcceptable(Snapshot snapshot, List<Entry> unknown) throws SQLException {
    if (!target.options().acceptsNewer()) {
      throw Refusals.tooNew(
          unknown,
          "run the release that has it, or use Migrator.acceptingNewer during a rolling deploy");
    }
    Verification verification = Inspection.verify(target, snapshot);
    if (!verification.fits()) {
      throw Refusals.tooNew(unknown, verification.toString());
    }
  }

  private static Halfway progress(Entry entry) {
    return entry.state() == State.INTERRUPTED ? entry.row().halfway() : Halfway.NONE;
  }
}
