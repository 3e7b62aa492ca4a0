package dev.querybundle.internal.run;

import dev.querybundle.internal.connect.Access;
import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.JoinedCommands;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.spi.Effect;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs a pipeline's calls: together where the database can, and otherwise one by one in a scope.
 *
 * <p>pgjdbc does not say which of several statements failed. So they are undone and run again
 * singly.
 */
final class PipelineRun {
  static final String SUBJECT = "pipeline";

  private static final int MOST_NAMED = 10;

  private final DefaultDb db;
  private final List<PipelineStep<?>> steps;
  private boolean writes;
  private boolean provenRead = true;
  private boolean judged;
  private boolean joinable = true;

  /** The step that is under way, or their number once all have run. */
  private int current;

  PipelineRun(DefaultDb db, List<PipelineStep<?>> steps) {
    this.db = db;
    this.steps = steps;
    for (PipelineStep<?> step : steps) {
      writes |= !step.call.program().onlyReads();
      provenRead &= step.call.program().isProvenRead();
      judged |= step.judged;
      for (Command command : step.call.commands()) {
        // What follows DDL can be prepared only once that has run.
        joinable &= command.effect() != Effect.COMMAND;
      }
    }
  }

  void run() {
    Cancellation clock = db.startClock();
    List<@Nullable CallReport> reports = new ArrayList<>(steps.size());
    for (PipelineStep<?> step : steps) {
      reports.add(CallReport.start(db, step.query().name()));
    }
    Throwable failure = null;
    try (clock;
        CallSession held = CallSession.acquire(db.source(), access(), clock, SUBJECT)) {
      if (writes) {
        held.noteWork();
      }
      if (!attempt(held, joinable ? held.session().joinCommands() : null)) {
        attempt(held, null);
      }
      steps.forEach(PipelineStep::keep);
    } catch (RuntimeException | Error e) {
      failure = e;
      throw db.report(Execution.unchecked(e));
    } finally {
      for (int i = 0; i < steps.size(); i++) {
        CallReport report = reports.get(i);
        if (report != null) {
          report.end(steps.get(i).call, steps.get(i).rowCount(), failure);
        }
      }
    }
  }

  private Access access() {
    if (writes) {
      return Access.WRITE;
    }
    for (PipelineStep<?> step : steps) {
      if (db.source().isPrivateToWriter(step.call.commands())) {
        return Access.PRIVATE_READ;
      }
    }
    return provenRead ? Access.REPLICA : Access.READ;
  }

  /** Returns false if the work failed, has been undone, and should be run singly. */
  private boolean attempt(CallSession held, @Nullable JoinedCommands joined) {
    Session session = held.session();
    CommandRunner statements = new CommandRunner(session, SUBJECT, joined);
    boolean committing = false;
    try {
      current = 0;
      held.proceed();
      boolean mayWaitForItself = HeldLocks.mayBlock(session, null);
      boolean atomic = joined != null && join(joined, session, mayWaitForItself);
      if (atomic) {
        committing = writes && session.commitsEachStatement();
      } else {
        held.openScope(writes, /* onlyCommands= */ true, mayWaitForItself);
      }
      for (current = 0; current < steps.size(); current++) {
        steps.get(current).run(statements);
      }
      if (committing) {
        held.afterCommit();
      }
      held.commit();
      return true;
    } catch (Throwable thrown) {
      // A converter may throw a checked exception by stealth.
      Throwable cause = ResultRows.ReadFailure.unwrap(thrown);
      boolean again = false;
      held.beginCleanUp();
      statements.discard(cause);
      if (cause instanceof SQLException driverFailure) {
        again = joined != null && joined.isWorthRepeating(driverFailure);
        cause =
            held.failed(
                driverFailure, suspects(joined == null ? 1 : joined.suspects()), committing);
      }
      if (joined != null) {
        joined.abandon(cause);
      }
      held.rollBack(cause);
      if (again && !session.isBroken()) {
        return false;
      }
      throw Execution.unchecked(cause);
    }
  }

  /** Adds every command, and returns whether they now need no scope. */
  private boolean join(JoinedCommands joined, Session session, boolean mayWaitForItself)
      throws SQLException {
    for (; current < steps.size(); current++) {
      PipelineStep<?> step = steps.get(current);
      Command[] commands = step.call.commands();
      for (int i = 0; i < commands.length; i++) {
        joined.add(
            commands[i],
            step.call.values(),
            i == commands.length - 1 && step.query().returnsRows());
      }
    }
    return !mayWaitForItself
        && !(writes && (judged || session.isMarkedReadOnly()))
        && joined.makeAtomic(provenRead);
  }

  /** Names the calls that so many commands, from the current call on, belong to. */
  private String suspects(int commands) {
    if (current == steps.size()) {
      return SUBJECT;
    }
    List<String> names = new ArrayList<>();
    // A round trip may begin at any of the current call's commands.
    int left = commands == 1 ? 1 : commands + steps.get(current).call.commands().length - 1;
    for (int i = current; i < steps.size() && left > 0; i++) {
      names.add(steps.get(i).subject());
      left -= steps.get(i).call.commands().length;
    }
    return names.size() <= MOST_NAMED
        ? String.join(" or ", names)
        : "one of the calls from " + names.get(0) + " to " + names.get(names.size() - 1);
  }
}
