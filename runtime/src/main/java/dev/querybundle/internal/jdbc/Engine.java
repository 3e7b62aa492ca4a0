package dev.querybundle.internal.jdbc;

import dev.querybundle.Dialect;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Statement;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** Everything that differs between the databases is reached from here. Stateless. */
public interface Engine {
  /** The answer of {@link #listSlots} for a list that is bound as one value. */
  int WHOLE_LIST = -1;

  /** The SQL on either side of a slot. */
  record Around(String before, String after) {}

  Dialect dialect();

  /** Starts to use a connection, which may be a pool's or a framework's wrapper. */
  Session attach(Connection connection) throws SQLException;

  /** Turns a value, or a list's item, into what this engine's commands bind. */
  Object accept(Parameter parameter, Object value) throws InvalidValueException;

  /**
   * How many slots an {@code IN} list gets, the last item filling any extra ones; or {@link
   * #WHOLE_LIST}.
   *
   * @param lists how many lists the statement holds
   */
  int listSlots(Parameter list, int size, int lists);

  /** What acts as {@code IN} or {@code NOT IN} on a whole list, after this SQL. */
  Around inWholeList(String precedingSql, boolean negated);

  /** The most slots that a statement may have. */
  int maxSlots();

  Command compile(RenderedStatement shape, List<Statement.Rounding> roundings);

  /**
   * A SELECT of a list's rows.
   *
   * @param runs the SQL around the bound values
   * @param byField whether each field is bound as a list of its own; if not, the rows are one value
   */
  record RowsSelect(List<String> runs, boolean byField) {}

  RowsSelect selectRows(Parameter list);
}
