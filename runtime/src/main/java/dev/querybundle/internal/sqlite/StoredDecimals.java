package dev.querybundle.internal.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.RenderedStatement;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.spi.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a write so that decimals take their column's scale, as on PostgreSQL. SQLite computes in
 * floating point and stores the result as it is: 0.7 + 0.1 reads as 0.80, and yet is less.
 */
public final class StoredDecimals {
  /** Stands for a slot in the text. No bundle's SQL holds it, and it lexes as part of a name. */
  private static final String SLOT = "\ud800";

  /** With more, a double has too few digits left for the whole part of an ordinary amount. */
  private static final int MAX_FIXED_SCALE = 8;

  private final WriteStatement write;
  private final Tokens tokens;
  private final List<Statement.Rounding> roundings;
  private final NavigableMap<Integer, String> insertions = new TreeMap<>();

  private StoredDecimals(String sql, List<Statement.Rounding> all) {
    this.write = WriteStatement.of(sql);
    this.tokens = write.tokens();
    this.roundings =
        all.stream().filter(each -> names(tokens.get(write.table()), each.table())).toList();
  }

  static RenderedStatement rounded(RenderedStatement shape, List<Statement.Rounding> roundings) {
    StringBuilder sql = new StringBuilder(String.join(" " + SLOT + " ", shape.runs()));
    StoredDecimals rewrite = new StoredDecimals(sql.toString(), roundings);
    rewrite.roundInsertedRows();
    rewrite.roundAssignments();
    rewrite.insertions.descendingMap().forEach(sql::insert);
    return new RenderedStatement(
        shape.effect(), List.of(sql.toString().split(" ?" + SLOT + " ?", -1)), shape.slots());
  }

  private void roundInsertedRows() {
    if (!write.inserts() || roundings.isEmpty()) {
      return;
    }
    int rows = write.alias() + 1;
    List<@Nullable Integer> scales = new ArrayList<>();
    if (tokens.at(rows, "(")) {
      rows = readColumns(rows, scales);
    } else {
      scales.addAll(Collections.nCopies(roundings.get(0).columns(), null));
      roundings.forEach(each -> scales.set(each.position(), each.scale()));
    }
    int end = tokens.until(rows, "ON|RETURNING");
    while (tokens.at(end, "ON") && !tokens.at(end + 1, "CONFLICT", "(|DO")) {
      end = tokens.until(end + 1, "ON|RETURNING");
    }
    if (!tokens.at(rows, "DEFAULT")) {
      wrap(rows, end, scales, "", "");
    }
  }

  private void roundAssignments() {
    for (int at = tokens.until(write.alias(), "SET");
        tokens.at(at, "SET");
        at = tokens.until(at, "SET")) {
      do {
        at = roundAssignment(at + 1);
      } while (tokens.at(at, ","));
    }
  }

  /** Returns where the assignment ends. */
  private int roundAssignment(int start) {
    List<@Nullable Integer> scales = new ArrayList<>();
    int value = readColumns(start, scales) + 1;
    int end = value - 1;
    do {
      end = tokens.until(end + 1, ",|FROM|WHERE|RETURNING|ORDER|LIMIT|ON");
    } while (tokens.at(end - 1, "DISTINCT", "FROM"));
    // Naming the row keeps SQLite from computing random() once for all rows.
    String column =
        tokens.get(write.alias()).text()
            + "."
            + tokens.get(tokens.at(start, "(") ? start + 1 : start).text();
    String eachRow = " WHERE " + column + " IS " + column;
    if (scales.size() == 1) {
      if (wrap(value, end, scales, "SELECT ", eachRow)) {
        insertions.merge(tokens.get(value).start(), "(", (wrapper, open) -> open + wrapper);
        insertions.merge(tokens.get(end - 1).end(), ")", String::concat);
      }
      return end;
    }
    int depth = 1;
    while (tokens.at(value + depth, "(") && tokens.closing(value + depth) == end - depth - 1) {
      depth++;
    }
    boolean query = tokens.get(value + depth).isAny("SELECT", "WITH", "VALUES");
    wrap(value + depth, end - depth, scales, query ? "" : "SELECT ", query ? "" : eachRow);
    return end;
  }

  /** Adds the scale of a column, or of each in brackets, and returns the place after them. */
  private int readColumns(int start, List<@Nullable Integer> scales) {
    boolean list = tokens.at(start, "(");
    int end = list ? tokens.closing(start) : start + 1;
    for (int at = list ? start + 1 : start; at < end; at += 2) {
      Token name = tokens.get(at);
      scales.add(
          roundings.stream()
              .filter(each -> names(name, each.column()))
              .map(Statement.Rounding::scale)
              .findFirst()
              .orElse(null));
    }
    return list ? end + 1 : end;
  }

  /** Puts a query that rounds around the source of some values, which is then computed once. */
  private boolean wrap(
      int start, int end, List<@Nullable Integer> scales, String before, String after) {
    if (scales.stream().allMatch(Objects::isNull)) {
      return false;
    }
    StringJoiner names = new StringJoiner(", ");
    StringJoiner values = new StringJoiner(", ");
    for (int i = 0; i < scales.size(); i++) {
      Integer scale = scales.get(i);
      names.add("v" + i);
      values.add(scale == null ? "v" + i : rounding("v" + i, scale));
    }
    // SQLite would copy the expressions of a query with a FROM into each of their uses.
    String once = before.isEmpty() && !tokens.at(start, "VALUES") ? "MATERIALIZED " : "";
    insertions.put(
        tokens.get(start).start(),
        " WITH querybundle_values(" + names + ") AS " + once + "(" + before);
    insertions.put(
        tokens.get(end - 1).end(),
        after + ") SELECT " + values + " FROM querybundle_values WHERE 1 ");
    return true;
  }

  /**
   * SQLite's own round(1.005, 2) is 1.0, since the double is a little less. So the value is counted
   * in units of its last place, rid of the error that follows its 15 digits, and only then rounded.
   * Whole numbers, and whatever is no number, stay as they are.
   */
  public static String rounding(String value, int scale) {
    String past15Digits =
        scale <= MAX_FIXED_SCALE ? "round($v, " + scale + ")" : "CAST(printf('%.15g', $v) AS REAL)";
    return ("CASE WHEN CAST($v AS REAL) IS NOT $v OR CAST($v AS REAL) = round($v) THEN $v"
            + " WHEN abs($v * $unit) >= 1e15 THEN "
            + past15Digits
            + " ELSE round(round($v * $unit, min(7, 15 - length(CAST(abs($v * $unit) AS INTEGER))))) / $unit END")
        .replace("$unit", "1e" + scale)
        .replace("$v", value);
  }

  private static boolean names(Token token, String name) {
    return Names.same(Dialect.SQLITE, token.content(), name);
  }
}
