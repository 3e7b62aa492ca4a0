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
 * Sends a plain insert's rows by binary COPY, or else as multi-row VALUES, where nothing could tell
 * that from one insert for each.
 */
final class BulkInsert implements Batch {
  /** Below this, asking the catalog costs more than is saved. */
  private static final int FEWEST_ROWS = 200;

  private static final int MAX_VALUES_ROWS = 128;
  private static final int MAX_VALUES_SLOTS = 2048;

  private final PostgresSession session;
  private final PostgresCommand command;
  private final PlainInsert insert;
  private final List<Binding> bindings;
  private final Batch plain;
  private @Nullable Batch bulk;
  private boolean decided;

  BulkInsert(
      PostgresSession session,
      PostgresCommand command,
      PlainInsert insert,
      List<Binding> bindings,
      Batch plain) {
    this.session = session;
    this.command = command;
    this.insert = insert;
    this.bindings = bindings;
    this.plain = plain;
  }

  @Override
  public long run(List<@Nullable Object[]> chunk) throws SQLException {
    PGConnection driver = session.driver();
    if (driver == null || (!decided && chunk.size() < FEWEST_ROWS)) {
      return plain.run(chunk);
    }
    if (!decided) {
      // One true insert proves the privileges and the columns, shows a pool that we wrote, and
      // takes the lock that keeps the table's definition still.
      long first = plain.run(chunk.subList(0, 1));
      decided = true;
      bulk = choose(driver);
      return first + run(chunk.subList(1, chunk.size()));
    }
    return bulk == null ? plain.run(chunk) : attempt(bulk, chunk);
  }

  private @Nullable Batch choose(PGConnection driver) throws SQLException {
    Map<String, String> types = CopyTarget.columnsOf(session.connection(), insert);
    if (types.size() < bindings.size() || types.containsValue("domain")) {
      return null;
    }
    CopyTarget target = insert.bare() ? CopyTarget.of(insert, types, bindings) : null;
    return (List<@Nullable Object[]> chunk) ->
        target == null ? sendAsValues(chunk) : copy(driver, target, chunk);
  }

  private long attempt(Batch way, List<@Nullable Object[]> chunk) throws SQLException {
    session.control("SAVEPOINT querybundle_bulk");
    try {
      long affected = way.run(chunk);
      session.control("RELEASE querybundle_bulk");
      return affected;
    } catch (SQLException e) {
      String state = String.valueOf(e.getSQLState());
      if (!state.startsWith("22") && !state.startsWith("23")) {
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

  private long sendAsValues(List<@Nullable Object[]> chunk) throws SQLException {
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
