package dev.querybundle.internal.run;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.Page;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.render.Call;
import dev.querybundle.internal.render.Program;
import dev.querybundle.spi.Binder;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.RowMapper;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs one query in each way that it can be called: for a list, one row, a stream, a batch.
 * Thread-safe.
 *
 * @param <P> what holds a call's values
 */
public final class QueryCalls<P> {
  private final Query query;
  private final Binder<P> binder;

  public QueryCalls(Query query, Binder<P> binder) {
    this.query = query;
    this.binder = binder;
  }

  public <R extends @Nullable Object> PendingCall<R> call(P params, RowMapper<R> mapper) {
    Objects.requireNonNull(params, "params");
    return new PendingCall<R>(query, arguments -> binder.bind(params, arguments), mapper);
  }

  public <R extends @Nullable Object> List<R> list(Db db, P params, RowMapper<R> mapper) {
    try (Execution run = new Execution(db, query)) {
      try {
        List<R> rows = new ArrayList<>();
        Call call = run.bind(binder, params);
        run.open(call, Execution.Undo.ROWS_WRITTEN);
        collect(run.rows(call), mapper, rows);
        run.finish();
        return rows;
      } catch (SQLException | RuntimeException | Error e) {
        throw run.fail(e);
      }
    }
  }

  public <R extends @Nullable Object> Page<R> page(
      Db db, P params, long offset, long limit, RowMapper<R> mapper) {
    return Pages.read(
        db, query, arguments -> binder.bind(params, arguments), offset, limit, mapper);
  }

  /** Gives the only row, or none unless one is required. */
  public <R extends @Nullable Object> List<R> atMostOne(
      Db db, P params, RowMapper<R> mapper, boolean required) {
    try (Execution run = new Execution(db, query)) {
      try {
        Call call = run.bind(binder, params);
        run.open(call, Execution.Undo.ANY_WRITE);
        List<R> row = atMostOne(run.rows(call), mapper, required, query.name());
        run.finish();
        return row;
      } catch (SQLException | RuntimeException | Error e) {
        throw run.fail(e);
      }
    }
  }

  public long execute(Db db, P params) {
    return execute(db, params, false);
  }

  public void executeOne(Db db, P params) {
    execute(db, params, true);
  }

  private long execute(Db db, P params, boolean exactlyOne) {
    try (Execution run = new Execution(db, query)) {
      try {
        Call call = run.bind(binder, params);
        run.open(call, exactlyOne ? Execution.Undo.ANY_WRITE : Execution.Undo.NOTHING);
        run.statements().runAll(call);
        long affected = run.statements().rowsAffected();
        if (exactlyOne) {
          requireOne(affected, query.name());
        }
        run.finish();
        return affected;
      } catch (SQLException | RuntimeException | Error e) {
        throw run.fail(e);
      }
    }
  }

  public <R extends @Nullable Object> Stream<R> stream(Db db, P params, RowMapper<R> mapper) {
    DefaultDb own = DefaultDb.from(db);
    Execution run = new Execution(own, query);
    ResultRows rows;
    try {
      rows = run.openStream(run.bind(binder, params));
    } catch (SQLException | RuntimeException | Error e) {
      try (run) {
        throw run.fail(e);
      }
    }
    return RowStream.of(run, rows, mapper, own.source() instanceof Transaction open ? open : null);
  }

  public long batch(Db db, Iterable<? extends P> items) {
    try (Execution run = new Execution(db, query)) {
      try {
        Program program = run.program();
        Iterator<? extends P> each = run.openBatch(items);
        runEach(run, program, each, Chunks.ofWrites(run.statements()));
        run.finish();
        return run.statements().rowsAffected();
      } catch (SQLException | RuntimeException | Error e) {
        throw run.fail(e);
      }
    }
  }

  public <R extends @Nullable Object> List<R> batch(
      Db db, Iterable<? extends P> items, RowMapper<R> mapper) {
    try (Execution run = new Execution(db, query)) {
      try {
        List<R> rows = new ArrayList<>();
        Program program = run.program();
        Iterator<? extends P> each = run.openBatch(items);
        runEach(
            run,
            program,
            each,
            Chunks.ofRows(run.statements(), flat -> collect(run.nested(flat), mapper, rows)));
        run.finish();
        return rows;
      } catch (SQLException | RuntimeException | Error e) {
        throw run.fail(e);
      }
    }
  }

  /** Sends each item by itself, since drivers and our own fast paths merge a batch's counts. */
  public List<Long> batchCounts(Db db, Iterable<? extends P> items) {
    try (Execution run = new Execution(db, query)) {
      try {
        List<Long> counts = new ArrayList<>();
        Program program = run.program();
        for (Iterator<? extends P> each = run.openBatch(items); each.hasNext(); ) {
          long before = run.statements().rowsAffected();
          run.statements().runAll(run.bind(program, binder, each.next()));
          counts.add(run.statements().rowsAffected() - before);
        }
        run.finish();
        return counts;
      } catch (SQLException | RuntimeException | Error e) {
        throw run.fail(e);
      }
    }
  }

  private void runEach(Execution run, Program program, Iterator<? extends P> items, Chunks chunks)
      throws SQLException {
    while (items.hasNext()) {
      chunks.add(run.bind(program, binder, items.next()));
    }
    chunks.flush();
  }

  Outcome visit(Db db, P params, Consumer<Cells> eachRow, boolean streaming) {
    try (Execution run = new Execution(db, query)) {
      try {
        Call call = run.bind(binder, params);
        if (!query.returnsRows()) {
          run.open(call, Execution.Undo.NOTHING);
          run.statements().runAll(call);
        } else {
          if (!streaming) {
            run.open(call, Execution.Undo.ROWS_WRITTEN);
          }
          for (Rows rows = streaming ? run.openVisit(call) : run.rows(call); rows.next(); ) {
            eachRow.accept(rows.current());
          }
        }
        run.finish();
        return new Outcome(run.statements().rowsAffected(), call.sqlStatements());
      } catch (SQLException | RuntimeException | Error e) {
        throw run.fail(e);
      }
    }
  }

  static <R extends @Nullable Object> List<R> atMostOne(
      Rows rows, RowMapper<R> mapper, boolean required, String subject) throws SQLException {
    List<R> row = new ArrayList<>(1);
    if (rows.next()) {
      row.add(rows.map(mapper));
      if (rows.next()) {
        throw Failures.of(ErrorCode.TOO_MANY_ROWS, subject, null);
      }
    } else if (required) {
      throw Failures.of(ErrorCode.NO_ROW, subject, null);
    }
    return row;
  }

  static void requireOne(long affected, String subject) {
    if (affected != 1) {
      throw Failures.of(
          affected == 0 ? ErrorCode.NO_ROW : ErrorCode.TOO_MANY_ROWS,
          subject,
          "exactly one row must be affected, but " + affected + " would have been",
          null);
    }
  }

  static <R extends @Nullable Object> void collect(Rows rows, RowMapper<R> mapper, List<R> into)
      throws SQLException {
    while (rows.next()) {
      into.add(rows.map(mapper));
    }
  }
}
