package dev.querybundle.processor.read;

import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the column that a numbered parameter meets, to name it by. It goes by the words alone, so
 * that no change to the schema renames a component.
 *
 * @param arithmetic whether the other operand of a sum or the like counts as met
 */
record NearestColumn(Tokens sql, boolean arithmetic) {
  private static final String[] OPERATORS = {
    "=", "==", "<>", "!=", "<", "<=", ">", ">=", "LIKE", "ILIKE", "GLOB", "MATCH", "IN", "BETWEEN",
    "IS", "@>", "<@", "&&", "@@", "~", "~*", "+", "-", "*", "/", "||"
  };
  private static final String[] ARITHMETIC = {"+", "-", "*", "/", "||"};
  private static final String NO_COLUMNS =
      "NULL|TRUE|FALSE|SELECT|CASE|END|NOT|ANY|ALL|INTERVAL|CURRENT_TIMESTAMP|CURRENT_DATE|AND|OR|WHERE|THEN|ELSE|WHEN";

  /** Looks outwards from a token through casts, calls and parentheses. */
  Optional<String> of(int index) {
    Optional<String> beside = Optional.empty();
    for (int first = index, last = index; ; ) {
      if (!arithmetic
          && (sql.get(first - 1).isAny(ARITHMETIC) || sql.get(last + 1).isAny(ARITHMETIC))
          && (columnAt(first - 2).isPresent() || columnAt(last + 2).isPresent())) {
        return Optional.empty();
      }
      Optional<String> found = meets(first, last);
      int open = sql.opening(first);
      if (found.isPresent() || open < 0 || sql.at(open + 1, "SELECT|WITH")) {
        return found.isPresent() ? found : beside;
      }
      boolean call =
          !sql.name(open - 1).isEmpty()
              && !sql.get(open - 1).isAny(OPERATORS)
              && !sql.at(open - 1, "LIMIT|OFFSET|AND|OR|WHERE|VALUES|ROW");
      if (!call && sql.items(open).size() > 1 && !sql.at(open - 1, "IN")) {
        return inRow(open, first);
      }
      if (beside.isEmpty() && sql.at(open - 1, "COALESCE|IFNULL|NULLIF|GREATEST|LEAST")) {
        beside = columnAt(open + 1).or(() -> columnAt(sql.closing(open) - 1));
      }
      first = call ? open - 1 : open;
      last = sql.closing(open);
    }
  }

  private Optional<String> meets(int first, int last) {
    if (sql.at(first - 1, "OFFSET") || (sql.at(first - 1, "LIMIT") && sql.at(last + 1, ","))) {
      return Optional.of("offset");
    }
    if (sql.at(first - 1, "LIMIT")
        || sql.at(first - 2, "FETCH", "FIRST|NEXT")
        || (sql.at(first - 3, "LIMIT") && sql.at(first - 1, ","))) {
      return Optional.of("limit");
    }
    int after = sql.at(last + 1, "::") ? last + 3 : last + 1;
    Optional<String> right =
        sql.get(after).isAny(OPERATORS) && !sql.at(after, "IS")
            ? columnAt(after + 1)
            : Optional.empty();
    return insertedInto(first).or(() -> leftOf(first)).or(() -> right);
  }

  /** As in {@code (a, b) > ($1, $2)}: the column at the same position of the other row. */
  private Optional<String> inRow(int open, int item) {
    int before = sql.at(open - 1, "ROW") ? open - 2 : open - 1;
    int other =
        sql.get(before).isAny(OPERATORS) && sql.at(before - 1, ")")
            ? sql.opening(before - 1)
            : sql.get(sql.closing(open) + 1).isAny(OPERATORS) ? sql.closing(open) + 2 : -1;
    return sql.at(other, "(") ? itemOf(other, positionOf(item, open)) : Optional.empty();
  }

  private int positionOf(int item, int start) {
    int position = 0;
    for (int comma = sql.until(start + 1, ","); comma < item; comma = sql.until(comma + 1, ",")) {
      position++;
    }
    return position;
  }

  private Optional<String> itemOf(int open, int position) {
    return sql.items(open).stream()
        .skip(position)
        .findFirst()
        .flatMap(column -> new NearestColumn(column, false).columnAt(0));
  }

  private Optional<String> leftOf(int first) {
    int operator = first - 1;
    if (sql.at(operator, "AND")) {
      // The upper end of BETWEEN, whose lower end is a few tokens long.
      operator =
          IntStream.of(2, 4, 6)
              .map(back -> first - 1 - back)
              .filter(at -> sql.at(at, "BETWEEN"))
              .findFirst()
              .orElse(-1);
    } else if (sql.at(operator - 1, "DISTINCT", "FROM")) {
      operator -= sql.at(operator - 2, "NOT") ? 3 : 2;
    } else if (sql.at(operator - 1, "IS", "NOT")) {
      operator--;
    }
    if (!sql.get(operator).isAny(OPERATORS)) {
      return Optional.empty();
    }
    int end = sql.at(operator - 1, "NOT") ? operator - 2 : operator - 1;
    end = sql.at(end - 1, "::") ? end - 2 : end;
    return sql.at(end, ")") ? columnAt(sql.opening(end) + 1) : columnAt(end);
  }

  /** The column of an INSERT at the position of this item of its VALUES or SELECT. */
  private Optional<String> insertedInto(int item) {
    int into = IntStream.range(0, item).filter(at -> sql.at(at, "INTO")).max().orElse(-1);
    int columns = sql.nameEnd(into + 1) + (sql.at(sql.nameEnd(into + 1), "AS") ? 2 : 0);
    int source = sql.closing(columns) + 1;
    int open = sql.opening(item);
    boolean selected =
        sql.at(source, "SELECT")
            && open < into
            && item < sql.until(source, "FROM|WHERE|ON|RETURNING|;");
    boolean listed =
        sql.at(source, "VALUES")
            && open > source
            && sql.opening(open) < into
            && open < sql.until(source, "ON|RETURNING|;");
    if (into < 0 || !sql.at(columns, "(") || item < source || !(selected || listed)) {
      return Optional.empty();
    }
    return itemOf(columns, positionOf(item, listed ? open : source));
  }

  /** The last part of the dotted name here, unless it is a keyword or a function's. */
  private Optional<String> columnAt(int index) {
    int end = sql.nameEnd(index);
    boolean name =
        sql.get(index).kind() == Token.Kind.WORD || sql.get(index).kind() == Token.Kind.QUOTED_NAME;
    return !name || sql.at(index, NO_COLUMNS) || sql.at(end, "(")
        ? Optional.empty()
        : Optional.of(sql.get(end - 1).unquoted().replaceAll("[^\\p{L}\\p{N}]+", "_"))
            .filter(found -> !found.equals("_"));
  }
}
