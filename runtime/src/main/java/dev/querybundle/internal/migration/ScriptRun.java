package dev.querybundle.internal.migration;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.migration.HistoryRow.Halfway;
import dev.querybundle.internal.migration.HistoryRow.State;
import dev.querybundle.migration.DataStep;
import dev.querybundle.migration.Progress;
import dev.querybundle.migration.Progress.Phase;
import java.sql.SQLException;
import java.util.Map;

/**
 * Runs one up or down script, part by part. Every commit includes the history row, so the row
 * always tells how far the script got; only a statement outside a transaction can be in doubt.
 */
final class ScriptRun {
  private final MigrationLock lock;
  private final Backend backend;
  private final History history;
  private final Script script;
  private final Backend.Executor executor;
  private final HistoryRow row;
  private final boolean up;
  private int done;
  private boolean inDoubt;

  /** Prepares the run; the row is APPLYING or REVERTING, with any progress made earlier. */
  ScriptRun(MigrationLock lock, Script script, HistoryRow row) throws SQLException {
    this.lock = lock;
    this.backend = lock.backend();
    this.history = new History(backend);
    this.script = script;
    this.executor = backend.executor(script);
    this.row = row;
    this.up = row.state() == State.APPLYING;
    this.done = row.halfway().done();
    this.inDoubt = row.halfway().inDoubt();
  }

  /**
   * Starts inside the lock's transaction and ends outside it. Returns false if the script has just
   * learnt that it needs more parts; then it should be run again.
   */
  boolean run() throws SQLException {
    requireResumable();
    history.createIfMissing();
    while (true) {
      if (script.isAlone(done)) {
        runAlone();
      } else if (!runPart()) {
        return false;
      }
      if (done == script.size()) {
        report(up ? Phase.APPLIED : Phase.REVERTED, done);
        return true;
      }
      lock.begin();
    }
  }

  private void requireResumable() {
    int started = inDoubt ? done + 1 : done;
    if (started > 0
        && (started > script.size() || !Halfway.of(script, done, inDoubt).equals(row.halfway()))) {
      throw Refusals.editedHalfway(script.name(), started);
    }
    if (inDoubt) {
      script.setAlone(done);
      if (!executor.canRetry(done)) {
        throw Refusals.inDoubt(script, done);
      }
    }
  }

  private boolean runPart() throws SQLException {
    int end = script.partEnd(done);
    if (end < script.size()) {
      lock.hold(script.name());
    }
    int at = done;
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
      executor.leave(end == script.size());
      record(end, false);
      lock.commit();
      done = end;
      return true;
    } catch (SQLException e) {
      undoPart(e);
      if (at < end && script.learnFrom(e, at)) {
        return false;
      }
      throw failed(at < end ? script.place(at) : script.name(), e);
    } catch (StepFailure e) {
      Throwable cause = e.thrown();
      undoPart(cause);
      throw failed(script.place(at) + ", the step \"" + script.action(at).sql() + "\",", cause);
    } catch (RuntimeException | Error e) {
      undoPart(e);
      throw e;
    }
  }

  private void undoPart(Throwable failure) {
    Session.after(failure, backend::rollback);
    Session.after(failure, executor::abandon);
  }

  private void runStep(int index) throws SQLException {
    DataStep step = lock.options().steps().get(script.action(index).sql());
    if (step == null) {
      throw Refusals.stepMissing(script, index);
    }
    Session session = backend.session();
    // Releasing it fails if the step swallowed an error that ended the transaction.
    session.execute("SAVEPOINT querybundle_step");
    executor.runStep(
        index,
        () -> {
          try (Db db = Db.of(session.connection())) {
            step.run(db);
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StepFailure(e);
          } catch (Exception e) {
            throw new StepFailure(e);
          }
        });
    session.execute("RELEASE querybundle_step");
  }

  private void runAlone() throws SQLException {
    lock.hold(script.name());
    boolean retrying = inDoubt;
    inDoubt = retrying || !executor.isFutile(done);
    record(done, inDoubt);
    lock.commit();
    announce(done);
    try {
      executor.runAlone(done, retrying);
    } catch (SQLException e) {
      if (!retrying && executor.failsWhole(done)) {
        Session.after(
            e,
            () -> {
              lock.begin();
              record(done, false);
              lock.commit();
              inDoubt = false;
            });
      }
      throw failed(script.place(done), e);
    }
    lock.begin();
    record(done + 1, false);
    lock.commit();
    inDoubt = false;
    done++;
  }

  private void record(int count, boolean nextInDoubt) throws SQLException {
    if (count == script.size()) {
      history.put(row.with(up ? State.APPLIED : State.REVERTED, Halfway.NONE));
    } else {
      history.put(row.with(row.state(), Halfway.of(script, count, nextInDoubt)));
    }
  }

  /** Words the failure, and takes the attempt off the record if it left nothing behind. */
  private QueryException failed(String place, Throwable cause) {
    String outcome = "nothing of the script was kept";
    if (inDoubt) {
      outcome =
          "that statement runs outside a transaction and may be partly done; the next run finishes"
              + " it or says what to repair";
    } else if (script.leavesTrace(done)) {
      outcome =
          "what comes before "
              + script.place(done)
              + " is committed, and the next run goes on from"
              + " there";
    } else if (!script.isOnePart()) {
      Session.after(cause, this::forgetAttempt);
    }
    // Only the first line: the detail below it may quote a row's values.
    String reason =
        Session.orEmpty(cause.getMessage()).lines().findFirst().orElse(cause.getClass().getName());
    if (cause instanceof SQLException e && Session.orEmpty(e.getSQLState()).startsWith("08")) {
      outcome = "the connection broke, and the next run finds out how far the script got";
    }
    return new QueryException(
        ErrorCode.MIGRATION_FAILED,
        place + " failed: " + reason + "; " + outcome,
        Map.of("script", script.name()),
        cause);
  }

  private void forgetAttempt() throws SQLException {
    lock.begin();
    if (history.exists()
        && history.read().stream()
            .anyMatch(each -> each.id().equals(row.id()) && each.isUnfinished())) {
      history.forgetAttempt(row);
    }
    lock.commit();
  }

  private void announce(int index) {
    if (Thread.currentThread().isInterrupted()) {
      throw Refusals.cancelled();
    }
    report(up ? Phase.APPLYING : Phase.REVERTING, index);
  }

  private void report(Phase phase, int count) {
    lock.options().listener().accept(new Progress(phase, script.name(), count, script.size()));
  }

  /** Carries what a step threw, which must not be taken for a statement's failure. */
  private static final class StepFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Exception thrown;

    StepFailure(Exception thrown) {
      super(thrown);
      this.thrown = thrown;
    }

    Exception thrown() {
      return thrown;
    }
  }
}
