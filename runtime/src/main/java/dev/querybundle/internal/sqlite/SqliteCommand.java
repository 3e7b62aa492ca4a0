package dev.querybundle.internal.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.Batch;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.PlainInsert;
import dev.querybundle.internal.jdbc.Prepared;
import dev.querybundle.internal.jdbc.RenderedStatement;
import dev.querybundle.internal.jdbc.ResultValues;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.Slot;
import dev.querybundle.internal.jdbc.WriteTarget;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.spi.Effect;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A statement in the form that sqlite-jdbc takes. */
final class SqliteCommand implements Command {
  /** A cached statement keeps its last values, so one that was given more than this is closed. */
  private static final int MAX_KEPT_BYTES = 1 << 16;

  /** The driver keeps room for the values of a statement's largest batch. */
  private static final int MAX_BATCH_ROWS = 128;

  private final RenderedStatement shape;
  private final @Nullable PlainInsert insert;
  private final String sql;
  private final Slot[] slots;
  private final boolean returning;
  private final boolean star;
  private final WriteTarget writtenTable;

  /** The table or view of a write that gives no rows; else null. */
  private final @Nullable String target;

  private final int returningAt;
  private volatile String @Nullable [] labels;

  SqliteCommand(RenderedStatement shape) {
    this.shape = shape;
    this.insert =
        shape.effect() == Effect.WRITE ? PlainInsert.recognise(shape, Dialect.SQLITE) : null;
    StringBuilder text = new StringBuilder(shape.runs().get(0));
    List<Slot> bound = new ArrayList<>();
    Map<Integer, Integer> numbers = new HashMap<>();
    for (int i = 0; i < shape.slots().size(); i++) {
      Slot slot = shape.slots().get(i);
      // One number for each value makes repeated expressions equal. Items go without, since
      // SQLite's cost grows with the square of the numbered markers.
      Integer number =
          slot.item() == Slot.WHOLE ? numbers.putIfAbsent(slot.index(), bound.size() + 1) : null;
      if (number == null) {
        bound.add(slot);
      }
      text.append(number == null ? "?" : "?" + number).append(shape.runs().get(i + 1));
    }
    this.sql = text.toString();
    this.slots = bound.toArray(new Slot[0]);
    Tokens tokens = Tokens.of(sql, Dialect.SQLITE);
    this.returning = tokens.contain("RETURNING");
    this.writtenTable = new WriteTarget(String.join(" $1 ", shape.runs()), Dialect.SQLITE);
    this.star =
        IntStream.range(1, tokens.size())
            .anyMatch(i -> tokens.get(i).is("*") && !tokens.get(i - 1).is("("));
    WriteStatement write = effect() == Effect.WRITE && !returning ? WriteStatement.of(sql) : null;
    this.target = write == null ? null : write.qualifiedTable();
    this.returningAt = write == null ? 0 : write.returningOffset();
  }

  @Override
  public WriteTarget writtenTable() {
    return writtenTable;
  }

  @Override
  public Effect effect() {
    return shape.effect();
  }

  @Override
  public String sql() {
    return sql;
  }

  @Override
  public Prepared prepare(Session session, @Nullable Object[] values) throws SQLException {
    SqliteSession sqlite = (SqliteSession) session;
    boolean view = writesView(sqlite);
    // Many pragmas act when they are prepared, and DDL seldom runs twice.
    Prepared prepared =
        sqlite.prepare(
            view
                ? sql.substring(0, returningAt) + " RETURNING 1 " + sql.substring(returningAt)
                : sql,
            effect() != Effect.COMMAND);
    try {
      evictIfLarge(prepared, bindAll(prepared.statement(), values));
      return view ? new ViewWrite(prepared) : prepared;
    } catch (SQLException | RuntimeException | Error e) {
      prepared.discard(e);
      throw e;
    }
  }

  private boolean writesView(SqliteSession session) {
    return target != null && session.isView(target);
  }

  private long bindAll(PreparedStatement statement, @Nullable Object[] values) throws SQLException {
    long bytes = 0;
    for (int i = 0; i < slots.length; i++) {
      bytes += bind(statement, i + 1, slots[i].valueIn(values));
    }
    return bytes;
  }

  static void evictIfLarge(Prepared prepared, long boundBytes) {
    if (boundBytes > MAX_KEPT_BYTES && prepared instanceof StatementCache.Entry cached) {
      cached.evict();
    }
  }

  /** Binds a stored form, and returns roughly how much memory that holds on to. */
  static int bind(PreparedStatement statement, int position, @Nullable Object value)
      throws SQLException {
    // Asking whether a value is of an interface is slow when it is not.
    boolean scalar = value instanceof Number || value instanceof String;
    Object bound = !scalar && value instanceof List<?> items ? JsonList.of(items) : value;
    statement.setObject(position, bound);
    if (bound instanceof String text) {
      return text.length();
    }
    return bound instanceof byte[] blob ? blob.length : 0;
  }

  @Override
  public ResultValues read(Session session, ResultSet rows) {
    return new SqliteValues((SqliteSession) session, rows);
  }

  @Override
  public @Nullable Batch batch(Session session) {
    SqliteSession sqlite = (SqliteSession) session;
    if (returning || slots.length == 0 || writesView(sqlite)) {
      return null;
    }
    Batch plain = (List<@Nullable Object[]> chunk) -> runDriverBatches(sqlite, chunk);
    return insert == null ? plain : new MultiRowInsert(sqlite, shape, insert, plain);
  }

  /** The driver's own batch: the statement runs once for each row, with least work in between. */
  private long runDriverBatches(SqliteSession session, List<@Nullable Object[]> chunk)
      throws SQLException {
    long affected = 0;
    for (int from = 0; from < chunk.size(); from += MAX_BATCH_ROWS) {
      affected += send(session, chunk.subList(from, Math.min(from + MAX_BATCH_ROWS, chunk.size())));
    }
    return affected;
  }

  private long send(SqliteSession session, List<@Nullable Object[]> rows) throws SQLException {
    Prepared prepared = session.prepare(sql, true);
    try {
      PreparedStatement statement = prepared.statement();
      long lastBytes = 0;
      for (@Nullable Object[] values : rows) {
        lastBytes = bindAll(statement, values);
        statement.addBatch();
      }
      long affected = Arrays.stream(statement.executeLargeBatch()).sum();
      evictIfLarge(prepared, lastBytes);
      prepared.release();
      return affected;
    } catch (SQLException | RuntimeException | Error e) {
      prepared.discard(e);
      throw e;
    }
  }

  /** Each label costs a native call, and without a star the SQL alone decides them. */
  @Override
  public String[] labels(ResultSet rows) throws SQLException {
    String[] known = labels;
    if (known == null) {
      known = Command.super.labels(rows);
      labels = star || effect() == Effect.COMMAND ? null : known;
    }
    return known;
  }
}
