package dev.querybundle.processor.analysis;

import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Statement;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What checking a probe found. If a finding is an error, the other lists may be empty.
 *
 * @param columns the last statement's; empty if it gives no rows, or only {@code void}
 * @param parameters one for each of the probe's
 * @param effects one for each statement
 * @param stars each {@code *} or {@code t.*} whose meaning would shift if a table gained a column,
 *     and that can be expanded
 * @param positionsHold whether the columns keep their places if a table gains one, once the stars
 *     are expanded
 * @param decimals on SQLite, one for each statement
 * @param rows how many the last statement gives or, if it has no columns, all the writes affect
 * @param plainWrite whether the last statement is a write in which no function or CTE writes too
 */
public record Analysis(
    List<Finding> findings,
    List<Output> columns,
    List<Use> parameters,
    List<Effect> effects,
    List<Star> stars,
    boolean positionsHold,
    List<Decimals> decimals,
    RowCount rows,
    boolean plainWrite) {
  /** What is proven of a number of rows, from the least to the most. */
  public enum RowCount {
    ANY,
    AT_MOST_ONE,
    ONE
  }

  public static Analysis refused(List<Finding> findings) {
    return new Analysis(
        findings,
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        false,
        List.of(),
        RowCount.ANY,
        false);
  }

  public boolean isRefused() {
    return Finding.anyError(findings);
  }

  /**
   * A result column.
   *
   * @param type null if it cannot be told
   * @param guaranteed whether SQLite ensures the stored type: a rowid key, a STRICT table's column
   * @param origins the table columns whose values it passes on unchanged, through views, CTEs,
   *     unions, {@code coalesce}, {@code min} and the like; empty if any value is computed
   * @param json null unless the probe asks for it, and the value is JSON that the query builds
   */
  public record Output(
      String name,
      @Nullable SqlType type,
      boolean nullable,
      boolean guaranteed,
      List<ColumnName> origins,
      Source source,
      @Nullable BuiltJson json) {
    public Output(
        String name,
        @Nullable SqlType type,
        boolean nullable,
        boolean guaranteed,
        List<ColumnName> origins,
        Source source) {
      this(name, type, nullable, guaranteed, origins, source, null);
    }
  }

  /**
   * How a result column is written. Each part is empty where it does not apply.
   *
   * @param alias what the statement calls the item of its FROM that a plain column or a star reads
   * @param table the name of that item's table, view or CTE, without a schema
   * @param function the outermost function of an expression that has no alias, in lower case;
   *     {@code exists} counts as one, and a cast is looked through
   * @param unnamed whether it is an expression with no alias
   * @param starred whether a star gave it
   */
  public record Source(
      String alias, String table, String function, boolean unnamed, boolean starred) {
    public static final Source UNKNOWN = new Source("", "", "", false, false);
  }

  /**
   * What the statements do with a parameter.
   *
   * @param type the type, or a list's item type, that its uses call for; null if they say nothing.
   *     On PostgreSQL its name is what to bind as: the declared kind's type where the server takes
   *     that and the inferred type would change the value, as a decimal compared with an integer
   * @param storedIn the columns that it is stored in as it is
   * @param onlyStored whether it has no other use
   * @param comparedWith the columns that it is compared with as it is
   * @param takesNull whether the SQL shows that null is meant as one of its values
   */
  public record Use(
      @Nullable SqlType type,
      List<ColumnName> storedIn,
      boolean onlyStored,
      List<ColumnName> comparedWith,
      boolean takesNull) {}

  /** Characters {@code start} to {@code end} of a statement, and the column list that they mean. */
  public record Star(int statement, int start, int end, String columns) {}

  /**
   * The help that a statement needs with decimals.
   *
   * @param divisions the offset of each {@code /} that is to be {@link #REAL_DIVISION}
   * @param onlyStored the parameters that reach nothing but columns, if perhaps by way of coalesce
   */
  public record Decimals(List<Store> stores, List<Integer> divisions, Set<Integer> onlyStored) {
    public static final String REAL_DIVISION = "* 1.0 /";
  }

  /**
   * A value that may have more digits than its column.
   *
   * @param parameter the index of the parameter that it is; else -1
   */
  public record Store(Statement.Rounding rounding, int parameter) {}

  /** The index of the column with this very name, else with it in any letter case; else -1. */
  public static int indexOfColumn(List<String> names, String name) {
    return names.contains(name)
        ? names.indexOf(name)
        : IntStream.range(0, names.size())
            .filter(i -> names.get(i).equalsIgnoreCase(name))
            .findFirst()
            .orElse(-1);
  }
}
