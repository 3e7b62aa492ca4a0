package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.Batch;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.PlainInsert;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/**
 * Sends a plain insert's rows by binary COPY or else as multi-row VALUES, and those of a {@link
 * KeyedWrite} as arrays, where nothing could tell that from one statement for each.
 */
final class BulkWrite implements Batch {
  /** Below this, asking the catalog costs more than is saved. */
  private static final int FEWEST_ROWS = 200;

  /** The same for a write by key, which asks more and saves less. */
  private static final int FEWEST_KEYS = 1000;

  /**
   * Without these, a write by key looks up each key in turn, so rows are locked in the caller's
   * order.
   */
  private static final String OTHER_PLANS =
      "SET LOCAL enable_seqscan = ?; SET LOCAL enable_hashjoin = ?; SET LOCAL enable_mergejoin = ?";

  private static final int MAX_VALUES_ROWS = 128;
  private static final int MAX_VALUES_SLOTS = 2048;

  private final PostgresSession session;
  private final PostgresCommand command;
  private final @Nullable PlainInsert insert;
  private final List<String> runs;
  private final List<Binding> bindings;
  private final Batch plain;
  private @Nullable Batch bulk;
  private boolean decided;

  BulkWrite(
      PostgresSession session,
      PostgresCommand command,
      @Nullable PlainInsert insert,
      List<String> runs,
      List<Binding> bindings,
      Batch plain) {
    this.session = session;
    this.command = command;
    this.insert = insert;
    this.runs = runs;
    this.bindings = bindings;
    this.plain = plain;
  }

  @Override
  public long run(List<@Nullable Object[]> chunk) throws SQLException {
    PGConnection driver = session.driver();
    if (driver == null
        || (!decided && chunk.size() < (insert == null ? FEWEST_KEYS : FEWEST_ROWS))) {
      return plain.run(chunk);
    }
    if (!decided) {
      decided = true;
      KeyedWrite keyed = new KeyedWrite(session, command, bindings);
      if (insert == null && !keyed.recognise(runs)) {
        return plain.run(chunk);
      }
      // One true write proves the privileges and the columns, shows a pool that we wrote, and
      // takes the lock that keeps the table's definition still.
      long first = plain.run(chunk.subList(0, 1));
      bulk = insert != null ? choose(driver, insert) : keyed.prove() ? keyed : null;
      return first + run(chunk.subList(1, chunk.size()));
    }
    return bulk == null || (bulk instanceof KeyedWrite keyed && keyed.repeatsKey(chunk))
        ? plain.run(chunk)
        : attempt(bulk, chunk);
  }

  private @Nullable Batch choose(PGConnection driver, PlainInsert insert) throws SQLException {
    Map<String, String> types =
        CopyTarget.columnsOf(session.connection(), CopyTarget.tableOf(insert));
    if (types.size() < bindings.size()) {
      return null;
    }
    CopyTarget target = insert.bare() ? CopyTarget.of(insert, types, bindings) : null;
    return (List<@Nullable Object[]> chunk) ->
        target == null ? sendAsValues(insert, chunk) : copy(driver, target, chunk);
  }

  private long attempt(Batch way, List<@Nullable Object[]> chunk) throws SQLException {
    boolean keyed = insert == null;
    session.control(
        "SAVEPOINT querybundle_bulk" + (keyed ? "; " + OTHER_PLANS.replace("?", "off") : ""));
    try {
      long affected = way.run(chunk);
      session.control(
          (keyed ? OTHER_PLANS.replace("?", "on") + "; " : "") + "RELEASE querybundle_bulk");
      return affected;
    } catch (SQLException e) {
      // 21 is two keys that became one when stored, and 42 a name that is also one of ours.
      if (!String.valueOf(e.getSQLState()).matches("(2[123]|42).*")) {
        throw e;
      }
      // Some constraints are checked at a statement's end, so a later row's fault may have won.
      session.control("ROLLBACK TO SAVEPOINT querybundle_bulk; RELEASE querybundle_bulk");
      return plain.run(chunk);
    }
  }

  private long copy(PGConnection driver, CopyTarget target, List<@Nullable Object[]> chunk)
      throws SQLException {
    CopyIn copy = driver.getCopyAPI().copyIn(target.sql());
    int sent;
    long affected;
    try {
      sent = CopyData.send(target, bindings, chunk, copy);
      affected = copy.endCopy();
    } catch (SQLException | RuntimeException | Error e) {
      if (copy.isActive()) {
        Failures.cleanUpAfter(e, copy::cancelCopy);
      }
      throw e;
    }
    return affected + plain.run(chunk.subList(sent, chunk.size()));
  }

  private long sendAsValues(PlainInsert insert, List<@Nullable Object[]> chunk)
      throws SQLException {
    int rows = Math.max(1, Math.min(MAX_VALUES_ROWS, MAX_VALUES_SLOTS / bindings.size()));
    ParameterLayout wiring = command.wiring(session, chunk.get(0));
    String sql =
        DriverSql.unmergeable(
            insert.repeated(rows, DriverSql::escape, slot -> bindings.get(slot).sql("?")));
    int done = 0;
    long affected;
    try (PreparedStatement statement = command.batchStatement(session, sql)) {
      while (chunk.size() - done >= rows) {

        wiring.bindEach(statement, chunk.subList(done, done + rows));
        statement.addBatch();
        done += rows;
      }
      affected = Arrays.stream(statement.executeLargeBatch()).sum();
    }
    return affected + plain.run(chunk.subList(done, chunk.size()));
  }
}
