package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.Batch;
import dev.querybundle.internal.jdbc.PlainInsert;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/** Sends a plain insert's rows by binary COPY, where nothing could tell that from inserts. */
final class CopyBatch implements Batch {
  /** Below this, asking the catalog costs more than COPY saves. */
  private static final int FEWEST_ROWS = 200;

  private final PostgresSession session;
  private final PlainInsert insert;
  private final List<Binding> bindings;
  private final Batch plain;
  private @Nullable CopyTarget target;
  private boolean decided;

  CopyBatch(PostgresSession session, PlainInsert insert, List<Binding> bindings, Batch plain) {
    this.session = session;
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
      target = CopyTarget.find(session.connection(), insert, bindings);
      return first + run(chunk.subList(1, chunk.size()));
    }
    CopyData data = target == null ? null : CopyData.of(target, bindings, chunk);
    return target == null || data == null ? plain.run(chunk) : copy(driver, target, data, chunk);
  }

  private long copy(
      PGConnection driver, CopyTarget into, CopyData data, List<@Nullable Object[]> chunk)
      throws SQLException {
    session.control("SAVEPOINT querybundle_copy");
    try {
      long copied = send(driver.getCopyAPI().copyIn(into.sql()), data);
      session.control("RELEASE querybundle_copy");
      return copied;
    } catch (SQLException e) {
      String state = String.valueOf(e.getSQLState());
      if (!state.startsWith("22") && !state.startsWith("23")) {
        throw e;
      }
      // COPY checks some constraints late, so a later row's fault may have won.
      session.control("ROLLBACK TO SAVEPOINT querybundle_copy; RELEASE querybundle_copy");
      return plain.run(chunk);
    }
  }

  private static long send(CopyIn copy, CopyData data) throws SQLException {
    try {
      data.writeTo(copy);
      return copy.endCopy();
    } catch (SQLException | RuntimeException | Error e) {
      try {
        if (copy.isActive()) {
          copy.cancelCopy();
        }
      } catch (SQLException another) {
        e.addSuppressed(another);
      }
      throw e;
    }
  }
}
