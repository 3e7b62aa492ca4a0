package dev.querybundle.internal.sqlite;

import dev.querybundle.internal.jdbc.Batch;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.jdbc.PlainInsert;
import dev.querybundle.internal.jdbc.Prepared;
import dev.querybundle.internal.jdbc.RenderedStatement;
import dev.querybundle.internal.jdbc.Slot;
import dev.querybundle.internal.sql.Token;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Inserts many rows with each statement, where nothing could tell that from one at a time. */
final class MultiRowInsert implements Batch {
  private static final int MAX_ROWS = 64;
  private static final int MAX_SLOTS = 999;

  /**
   * Finds an ordinary table in the main database. Triggers and a foreign key to the table itself
   * could see the difference; so could its own conflict clauses, and defaults that read state.
   */
  private static final String IS_PLAIN_TABLE =
      """
      SELECT 1 FROM main.sqlite_master AS t
      WHERE type = 'table' AND name = ?1 COLLATE NOCASE AND rootpage > 0
        AND instr(lower(sql), 'conflict') + instr(lower(sql), 'last_insert_rowid')
          + instr(lower(sql), 'changes') = 0
        AND NOT EXISTS (SELECT 1 FROM main.sqlite_master
          WHERE type = 'trigger' AND tbl_name = ?1 COLLATE NOCASE)
        AND NOT EXISTS (SELECT 1 FROM temp.sqlite_master WHERE tbl_name = ?1 COLLATE NOCASE)
        AND NOT EXISTS (SELECT 1 FROM pragma_foreign_key_list(?1, 'main')
          WHERE "table" = ?1 COLLATE NOCASE)
      """;

  private final SqliteSession session;
  private final Batch plain;
  private final Slot[] slots;
  private final PlainInsert insert;
  private final int rowsAtOnce;
  private @Nullable String sql;
  private boolean decided;

  MultiRowInsert(SqliteSession session, RenderedStatement shape, PlainInsert insert, Batch plain) {
    this.session = session;
    this.plain = plain;
    this.slots = shape.slots().toArray(new Slot[0]);
    this.insert = insert;
    this.rowsAtOnce = Math.min(MAX_ROWS, MAX_SLOTS / slots.length);
  }

  @Override
  public long run(List<@Nullable Object[]> chunk) throws SQLException {
    int done = 0;
    long affected = 0;
    if (!decided && rowsAtOnce > 1 && chunk.size() > 2 * rowsAtOnce) {
      // Writing before reading the catalog takes the write lock without a BUSY on upgrade.
      affected = plain.run(chunk.subList(0, ++done));
      decided = true;
      sql =
          isPlainTable()
              ? withinLimits(insert.repeated(rowsAtOnce, text -> text, slot -> "?"))
              : null;
    }
    for (; sql != null && chunk.size() - done >= rowsAtOnce; done += rowsAtOnce) {
      affected += together(sql, chunk.subList(done, done + rowsAtOnce));
    }
    return affected + plain.run(chunk.subList(done, chunk.size()));
  }

  /**
   * Null if the statement is past one of the connection's limits, which a user may have lowered.
   */
  private @Nullable String withinLimits(String multiRow) throws SQLException {
    try {
      session.prepare(multiRow, true).release();
      return multiRow;
    } catch (SQLException e) {
      if (SqliteErrors.isPastALimit(e)) {
        return null;
      }
      throw e;
    }
  }

  private long together(String multiRow, List<@Nullable Object[]> rows) throws SQLException {
    Prepared prepared = session.prepare(multiRow, true);
    try {
      long bytes = 0;
      int position = 0;
      for (@Nullable Object[] values : rows) {
        for (Slot slot : slots) {
          bytes += SqliteCommand.bind(prepared.statement(), ++position, slot.valueIn(values));
        }
      }
      SqliteCommand.evictIfLarge(prepared, bytes);
      session.execute(prepared.statement(), false);
      long affected = prepared.updateCount();
      prepared.release();
      return affected;
    } catch (SQLException e) {
      prepared.discard(e);
      if (!SqliteErrors.isViolation(e)) {
        throw e;
      }
      // Foreign keys are checked at a statement's end, so a later row's fault may have won.
      return plain.run(rows);
    } catch (RuntimeException | Error e) {
      prepared.discard(e);
      throw e;
    }
  }

  private boolean isPlainTable() throws SQLException {
    List<Token> name = insert.table();
    if (name.size() > 1 && !name.get(0).unquoted().equalsIgnoreCase("main")) {
      return false;
    }
    String table = name.get(name.size() - 1).unquoted();
    return !new OneOffSql(session.connection()).text(IS_PLAIN_TABLE, table).isEmpty();
  }
}
