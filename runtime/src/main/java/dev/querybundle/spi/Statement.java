package dev.querybundle.spi;

import java.util.ArrayList;
import java.util.List;

/** One statement, without its semicolon. Generated code uses {@link #of}. */
public record Statement(Effect effect, List<Sql> parts, List<Rounding> roundings) {

  /**
   * A decimal column in which SQLite would store more digits than the column declares.
   *
   * @param position its place, from 0, among the columns of an INSERT that lists none
   * @param columns how many of those there are
   */
  public record Rounding(String table, String column, int scale, int position, int columns) {}

  public Statement(Effect effect, List<Sql> parts) {
    this(effect, parts, List.of());
  }

  public static Statement of(Effect effect, Sql... parts) {
    return new Statement(effect, List.of(parts));
  }

  /** This statement with what it stores in a column rounded half away from zero. */
  public Statement rounding(String table, String column, int scale, int position, int columns) {
    List<Rounding> more = new ArrayList<>(roundings);
    more.add(new Rounding(table, column, scale, position, columns));
    return new Statement(effect, parts, List.copyOf(more));
  }
}
