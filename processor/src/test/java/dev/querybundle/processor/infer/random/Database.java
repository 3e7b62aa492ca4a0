package dev.querybundle.processor.infer.random;

import dev.querybundle.spi.Kind;
import java.nio.ByteBuffer;
import java.sql.Array;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A real database with one set of data, which each run leaves as it was. */
final class Database {
  private static final Pattern PARAMETER = Pattern.compile("\\$(\\d+)");

  /** A parameter's value, as text. */
  record Argument(Kind kind, @Nullable String text) {}

  final Habit habit;

  private final Connection connection;
  private final boolean postgres;
  private final String prelude;

  /** On PostgreSQL the sets share a connection, each with a schema of its own. */
  Database(Connection connection, @Nullable String schema, Habit habit) {
    this.connection = connection;
    this.postgres = schema != null;
    this.prelude = postgres ? "SET search_path = " + schema + "; " : "";
    this.habit = habit;
  }

  void execute(String script) throws SQLException {
    connection.setAutoCommit(true);
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(prelude + script);
    }
  }

  /** Whether a view can be made and read. */
  boolean accepts(String creation) {
    try {
      execute(creation);
      String name = creation.split(" ", -1)[2];
      if (rows("SELECT * FROM " + name, List.of()).isPresent()) {
        return true;
      }
      execute("DROP VIEW " + name);
      return false;
    } catch (SQLException refused) {
      return false;
    }
  }

  /** A statement's rows; empty if it fails, as on a broken constraint or a division by zero. */
  Optional<List<List<Object>>> rows(String sql, List<Argument> arguments) throws SQLException {
    boolean writes = sql.contains(" RETURNING ");
    connection.setAutoCommit(!writes);
    String text =
        PARAMETER
            .matcher(sql)
            .replaceAll(
                number ->
                    Matcher.quoteReplacement(
                        literal(arguments.get(Integer.parseInt(number.group(1)) - 1))));
    try (Statement statement = connection.createStatement();
        ResultSet result = query(statement, text)) {
      List<List<Object>> rows = new ArrayList<>();
      int width = result.getMetaData().getColumnCount();
      while (result.next()) {
        List<Object> row = new ArrayList<>();
        for (int i = 1; i <= width; i++) {
          Object value = result.getObject(i);
          row.add(
              value instanceof Array array
                  ? Arrays.asList((Object[]) array.getArray())
                  : value instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : value);
        }
        rows.add(row);
      }
      return Optional.of(rows);
    } catch (SQLException failed) {
      return Optional.empty();
    } finally {
      if (writes) {
        connection.rollback();
      }
    }
  }

  private ResultSet query(Statement statement, String sql) throws SQLException {
    statement.execute(prelude + sql);
    if (postgres) {
      statement.getMoreResults();
    }
    return statement.getResultSet();
  }

  private String literal(Argument argument) {
    if (argument.text() == null) {
      return "NULL";
    }
    if (!postgres && (argument.kind().isNumber() || argument.kind() == Kind.BOOLEAN)) {
      return "(" + argument.text() + ")";
    }
    return (!postgres && argument.kind() == Kind.BLOB ? "x'" : "'") + argument.text() + "'";
  }
}
