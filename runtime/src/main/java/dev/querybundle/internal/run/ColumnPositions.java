package dev.querybundle.internal.run;

import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.ResultValues;
import dev.querybundle.internal.render.Call;
import dev.querybundle.internal.render.Program;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.RowMapper;
import dev.querybundle.spi.Type;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where each of a call's columns stands in its result. */
final class ColumnPositions {
  /** The position of a column that the result lacks, or that was not chosen. */
  static final int ABSENT = 0;

  private static final int[] NONE = {};

  private final Program program;
  private final Column[] columns;
  private final int[] positions;
  private final int[] chosen;
  private int lastRead = -1;

  private ColumnPositions(Program program, Column[] columns, int[] positions, int[] chosen) {
    this.program = program;
    this.columns = columns;
    this.positions = positions;
    this.chosen = chosen;
  }

  static ColumnPositions of(Call call, @Nullable ResultSet result) throws SQLException {
    Program program = call.program();
    Parameter chooser = program.query().columnChooser();
    if (chooser != null) {
      return ofChosen(program, call.words(chooser), labelsOf(call, result));
    }
    Column[] columns = program.columns();
    int[] positions = program.positions();
    if (positions == null) {
      // Looked up on every run: the table under a SELECT * may have changed since the last.
      String[] labels = labelsOf(call, result);
      positions = new int[columns.length];
      for (int i = 0; i < columns.length; i++) {
        positions[i] = find(labels, columns[i].name()) + 1;
      }
    }
    return new ColumnPositions(program, columns, positions, NONE);
  }

  private static ColumnPositions ofChosen(Program program, List<String> words, String[] labels) {
    Column[] columns = program.columns();
    if (columns.length == 0) {
      columns = words.stream().map(word -> Column.nullable(word, Type.ANY)).toArray(Column[]::new);
    }
    String[] names = Arrays.stream(columns).map(Column::name).toArray(String[]::new);
    int[] chosen = words.stream().mapToInt(word -> find(names, word)).filter(i -> i >= 0).toArray();
    int[] positions = new int[columns.length];
    for (int column : chosen) {
      positions[column] = find(labels, names[column]) + 1;
    }
    return new ColumnPositions(program, columns, positions, chosen);
  }

  private static String[] labelsOf(Call call, @Nullable ResultSet result) throws SQLException {
    Command[] commands = call.commands();
    return result == null ? new String[0] : commands[commands.length - 1].labels(result);
  }

  private static int find(String[] names, String name) {
    int ignoringCase = -1;
    for (int i = 0; i < names.length; i++) {
      if (names[i].equals(name)) {
        return i;
      }
      if (ignoringCase < 0 && names[i].equalsIgnoreCase(name)) {
        ignoringCase = i;
      }
    }
    return ignoringCase;
  }

  void showTo(ResultValues values) throws SQLException {
    values.survey(columns, positions);
  }

  String queryName() {
    return program.query().name();
  }

  Dialect dialect() {
    return program.dialect();
  }

  boolean isNested() {
    return program.query().nest() != null;
  }

  int size() {
    return columns.length;
  }

  Column column(int index) {
    return columns[index];
  }

  int position(int index) {
    return positions[index];
  }

  boolean mayBeNull(int index) {
    return columns[index].nullable()
        || (positions[index] == ABSENT && program.query().columnChooser() != null);
  }

  /** The indexes of the chosen columns, in the caller's order. */
  int[] chosen() {
    return chosen;
  }

  void noteRead(int index) {
    lastRead = index;
  }

  /**
   * Makes a row's Java value. Generated code converts each column as soon as it has read it, so
   * what the application's classes throw is about the last one read, or else about the whole row.
   */
  <R extends @Nullable Object> R map(RowMapper<R> mapper, Cells row) {
    lastRead = -1;
    try {
      return mapper.map(row);
    } catch (QueryException | ResultRows.ReadFailure e) {
      throw e;
    } catch (RuntimeException e) {
      if (lastRead < 0) {
        throw e;
      }
      boolean last = columns.length > 1 && lastRead == columns.length - 1;
      String what = last ? ", or the whole row," : "";
      throw mismatch(lastRead, what + " holds what its Java class refuses; see the cause", e);
    }
  }

  /** The error for a column, whose name the problem follows. */
  QueryException mismatch(int index, String problem, @Nullable Throwable cause) {
    String name = columns[index].name();
    String message = queryName() + ": column " + name + problem;
    return new QueryException(ErrorCode.COLUMN_MISMATCH, message, Map.of("column", name), cause);
  }
}
