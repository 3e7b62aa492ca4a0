package dev.querybundle.internal.migration;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.QueryListener;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.migration.HistoryRow.State;
import dev.querybundle.internal.script.Action;
import dev.querybundle.internal.script.Script;
import dev.querybundle.internal.script.ScriptExecutor;
import dev.querybundle.migration.DataStep;
import dev.querybundle.migration.Progress.Phase;
import java.sql.SQLException;
import java.util.Objects;

/**
 * Runs one up or down script, part by part. Every commit includes the history row, so the row
 * always tells how far the script got; only a statement outside a transaction can be in doubt.
 */
final class ScriptRun implements QueryListener {
  private static final String ABORTED_TRANSACTION = "25P02";

  private final MigrationLock lock;
  private final Backend backend;
  private final History history;
  private final Script script;
  private final ScriptExecutor executor;
  private final HistoryRow row;
  private final boolean up;
  private int done;
  private boolean inDoubt;
  private boolean madeHistory;

  /** Whether our limit ended a wait of the step's, which must not go on without that query. */
  private volatile boolean gaveWay;

  /** Whether the history has the script as unfinished. Then our lock outlasts a transaction. */
  private boolean onRecord;

  /** Prepares the run; the row is APPLYING or REVERTING, with any progress made earlier. */
  ScriptRun(MigrationLock lock, Script script, HistoryRow row) throws SQLException {
    this.lock = lock;
    this.backend = lock.backend();
    this.history = new History(backend);
    this.script = script;
    this.executor = backend.executor(script);
    MigratorOptions.TableLocks limit = lock.options().tableLocks();
    if (limit != null) {
      executor.limitLockWaits(limit.millis());
    }
    this.row = row;
    this.up = row.state() == State.APPLYING;
    this.done = row.progress().done();
    this.inDoubt = row.progress().inDoubt();
    this.onRecord = done > 0 || inDoubt;
  }

  /**
   * Starts inside the lock's transaction and ends outside it. Returns false if the script has just
   * learnt how it must be run or has waited in vain for a lock, and has kept nothing; then it
   * should be run again.
   */
  boolean run() throws SQLException {
    requireResumable();
    madeHistory = history.createIfMissing();
    try {
      while (true) {
        if (script.isAlone(done)) {
          runAlone();
        } else if (!runPart() && !onRecord) {
          return false;
        }
        if (done == script.size()) {
          break;
        }
        lock.begin();
      }
    } catch (SQLException | RuntimeException | Error e) {
      cleanUpAfter(e);
      throw e;
    }
    report(up ? Phase.APPLIED : Phase.REVERTED, done);
    return true;
  }

  private void requireResumable() {
    row.progress().requireSameStart(script);
    if (inDoubt) {
      row.progress().requireSameDoubt(script);
      script.setAlone(done);
      if (!executor.canRetry(done)) {
        throw MigrationErrors.inDoubt(script, done);
      }
    }
  }

  /** Returns false, having rolled back, if the part should be run again. */
  private boolean runPart() throws SQLException {
    int end = script.partEnd(done);
    if (end < script.size()) {
      lock.hold(script.name());
    }
    int at = done;
    boolean busy;
    try {
      executor.enter(done);
      for (; at < end; at++) {
        announce(at);
        if (script.action(at).kind() == Action.Kind.STEP) {
          runStep(at);
        } else {
          executor.run(at);
        }
      }
      executor.leave();
      commit(end, false);
      return true;
    } catch (SQLException e) {
      busy = lock.mayRetry(e);
      if (!busy && (at == end || !script.learnFrom(e, at))) {
        throw at < end ? failedAt(at, e) : failed(script.name(), e);
      }
    } catch (QueryException ofStep) {
      busy = lock.mayRetry(ofStep);
      if (!busy) {
        throw ofStep;
      }
    }
    backend.rollback();
    executor.abandon();
    if (busy) {
      lock.pauseBeforeRetry(script.name());
    }
    return false;
  }

  private void runStep(int index) throws SQLException {
    String name = script.action(index).sql();
    String place = script.place(index) + ", the step \"" + name + "\",";
    DataStep step = Objects.requireNonNull(lock.options().steps().get(name));
    OneOffSql session = backend.session();
    // Releasing it fails unless the step has left the transaction open and sound.
    session.execute("SAVEPOINT querybundle_step");
    gaveWay = false;
    try (Db db = Db.of(session.connection())) {
      executor.runStep(step, db.withListener(this));
      if (gaveWay) {
        throw new SQLException("it caught a lock timeout", MigrationLock.LOCK_NOT_AVAILABLE);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failed(place, e);
    } catch (Exception e) {
      throw failed(place, e);
    }
    try {
      session.execute("RELEASE querybundle_step");
    } catch (SQLException e) {
      if (OneOffSql.isBroken(e)) {
        throw e;
      }
      if (ABORTED_TRANSACTION.equals(e.getSQLState())) {
        String why = "it caught a statement's error, which needs a db.transaction around it";
        throw failed(place, new SQLException(why, e));
      }
      throw MigrationErrors.failed(
          script,
          place,
          new SQLException("it ended the migration's transaction", e),
          "if it committed, undo that part of the script by hand, or it will run again");
    }
  }

  @Override
  public void onQuery(Event event) {
    MigratorOptions.TableLocks limit = lock.options().tableLocks();
    // What fails sooner is the step's own NOWAIT.
    if (limit != null
        && event.errorCode() == ErrorCode.BUSY
        && event.elapsed().toMillis() >= limit.millis()) {
      gaveWay = true;
    }
  }

  private void runAlone() throws SQLException {
    lock.hold(script.name());
    boolean retrying = inDoubt;
    commit(done, retrying || !executor.isFutile(done));
    try {
      announce(done);
    } catch (RuntimeException e) {
      OneOffSql.after(e, () -> beginAndCommit(done, retrying));
      throw e;
    }
    try {
      executor.runAlone(done, retrying);
    } catch (SQLException e) {
      if (!retrying && executor.failsWhole(done)) {
        OneOffSql.after(e, () -> beginAndCommit(done, false));
      }
      throw failedAt(done, e);
    }
    beginAndCommit(done + 1, false);
  }

  private void beginAndCommit(int count, boolean nextInDoubt) throws SQLException {
    lock.begin();
    commit(count, nextInDoubt);
  }

  /** Commits, with a row that says how many actions are done. */
  private void commit(int count, boolean nextInDoubt) throws SQLException {
    if (madeHistory) {
      // A first script may start afresh, by dropping its schema and making it again.
      history.createIfMissing();
    }
    if (count == script.size()) {
      executor.dropTemporaryObjects();
      history.put(row.with(up ? State.APPLIED : State.REVERTED, PartialProgress.NONE));
    } else {
      history.put(row.with(row.state(), PartialProgress.of(script, count, nextInDoubt)));
    }
    lock.commit();
    done = count;
    inDoubt = nextInDoubt;
    onRecord = count < script.size();
  }

  private QueryException failedAt(int index, SQLException cause) {
    return failed(script.place(index), cause, script.placeholderHint(index));
  }

  private QueryException failed(String place, Throwable cause) {
    return failed(place, cause, "");
  }

  private QueryException failed(String place, Throwable cause, String hint) {
    String outcome = "nothing of the script was kept";
    if (OneOffSql.isBroken(cause)) {
      outcome = "the connection broke, and the next run finds out how far the script got";
    } else if (inDoubt) {
      outcome =
          "that statement runs outside a transaction and may be partly done; the next run finishes"
              + " it or says what to repair";
    } else if (script.leavesTrace(done)) {
      outcome =
          "what comes before "
              + script.place(done)
              + " is committed, and the next run goes on from there";
    }
    return MigrationErrors.failed(script, place, cause, outcome + hint + executor.hint(cause));
  }

  /** Gives the connection back as it came, and forgets an attempt that left nothing behind. */
  private void cleanUpAfter(Throwable failure) {
    OneOffSql.after(failure, backend::rollback);
    OneOffSql.after(failure, executor::abandon);
    if (onRecord) {
      OneOffSql.after(failure, executor::dropTemporaryObjects);
      if (!inDoubt && !script.leavesTrace(done)) {
        OneOffSql.after(failure, this::forgetAttempt);
      }
    }
  }

  private void forgetAttempt() throws SQLException {
    lock.begin();
    // A commit that reported a failure may still have taken effect.
    if (history.read().stream()
        .anyMatch(
            each ->
                each.id().equals(row.id())
                    && each.progress().done() == done
                    && each.isUnfinished())) {
      history.forgetAttempt(row);
    }
    lock.commit();
  }

  private void announce(int index) {
    if (Thread.currentThread().isInterrupted()) {
      throw MigrationErrors.cancelled();
    }
    report(up ? Phase.APPLYING : Phase.REVERTING, index);
  }

  private void report(Phase phase, int count) {
    lock.options().listener().accept(new Reports.Step(phase, script.name(), count, script.size()));
  }
}
