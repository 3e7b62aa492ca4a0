package dev.querybundle.internal.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.InvalidValueException;
import dev.querybundle.internal.jdbc.RenderedStatement;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Statement;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** The runtime's support for SQLite. */
public final class SqliteEngine implements Engine {
  public static final Engine INSTANCE = new SqliteEngine();

  private static final int MAX_PADDED_LIST = 1024;

  /** Under SQLite's default limit of 32,766, which a build may raise. */
  private static final int SLOTS_FOR_LISTS = 30_000;

  /** The limit that sqlite-jdbc's library is built with. */
  private static final int MAX_SLOTS = 250_000;

  private SqliteEngine() {}

  @Override
  public Dialect dialect() {
    return Dialect.SQLITE;
  }

  @Override
  public Session attach(Connection connection) throws SQLException {
    return new SqliteSession(connection);
  }

  @Override
  public Object accept(Parameter parameter, Object value) throws InvalidValueException {
    return SqliteStorage.storedForm(parameter.type(), value);
  }

  /** Powers of two keep the distinct statements few, so that the cache holds them all. */
  @Override
  public int listSlots(Parameter list, int size, int lists) {
    if (size > MAX_PADDED_LIST) {
      return WHOLE_LIST;
    }
    int padded = size <= 1 ? size : Integer.highestOneBit(size - 1) * 2;
    return padded * lists > SLOTS_FOR_LISTS ? WHOLE_LIST : padded;
  }

  @Override
  public Around inWholeList(String precedingSql, boolean negated) {
    return new Around((negated ? "NOT IN (" : "IN (") + JsonList.SELECT_FROM + "(", "))");
  }

  @Override
  public int maxSlots() {
    return MAX_SLOTS;
  }

  @Override
  public Command compile(RenderedStatement shape, List<Statement.Rounding> roundings) {
    return new SqliteCommand(
        roundings.isEmpty() ? shape : StoredDecimals.rounded(shape, roundings));
  }

  @Override
  public RowsSelect selectRows(Parameter list) {
    return new RowsSelect(
        List.of(JsonList.selectRowsFrom(list.fields().size()) + "(", ") item"), false);
  }
}
