package dev.querybundle.internal.jdbc;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A statement of this form, which an engine may be able to run for many rows at once:
 *
 * <pre>
 * INSERT [OR IGNORE] INTO table [(columns)] VALUES (item, …) [ON CONFLICT [(columns)] DO NOTHING]
 * </pre>
 *
 * An item is a slot, a literal or the current time: nothing that could read an earlier row.
 *
 * @param table the parts of the table's name
 * @param columns the listed columns; empty if there is no list
 * @param bare whether every item is a slot, and there is no conflict clause
 * @param head the SQL before the row's opening parenthesis
 * @param row the SQL around the row's slots
 * @param tail the SQL after the row's closing parenthesis
 */
public record PlainInsert(
    List<Token> table,
    List<Token> columns,
    boolean bare,
    String head,
    List<String> row,
    String tail) {

  /** Stands for a slot in the text: both dialects lex it as a parameter. */
  public static final String SLOT = " $1 ";

  public static @Nullable PlainInsert recognise(RenderedStatement statement, Dialect dialect) {
    Tokens sql = Tokens.of(String.join(SLOT, statement.runs()), dialect);
    int into = sql.skip(1, "OR", "IGNORE");
    int columns = sql.nameEnd(into + 1);
    int values = afterNames(sql, columns);
    int close = sql.closing(values + 1);
    if (!sql.startWith("INSERT")
        || !sql.at(into, "INTO")
        || !sql.at(values, "VALUES", "(")
        || !sql.at(close, ")")) {
      return null;
    }
    List<Token> table = withoutPunctuation(sql.slice(into + 1, columns));
    List<Tokens> items = sql.items(values + 1);
    Tokens conflict = sql.from(close + 1);
    long slots = items.stream().filter(PlainInsert::isSlot).count();
    if (slots == 0
        || slots != statement.slots().size()
        || !table.stream().allMatch(PlainInsert::isName)
        || !items.stream().allMatch(item -> isSlot(item) || isConstant(item))
        || (conflict.size() > 0 && !ignoresConflicts(conflict))) {
      return null;
    }
    String head = sql.sql().substring(0, sql.offset(values + 1));
    String tail = sql.sql().substring(sql.get(close).end());
    List<String> row = new ArrayList<>(statement.runs());
    String last = row.remove(row.size() - 1);
    row.add(last.substring(0, last.length() - tail.length()));
    row.set(0, row.get(0).substring(head.length()));
    boolean bare = into == 1 && slots == items.size() && conflict.size() == 0;
    return new PlainInsert(
        table, withoutPunctuation(sql.slice(columns, values)), bare, head, List.copyOf(row), tail);
  }

  /**
   * The statement with its row repeated.
   *
   * @param escape makes literal SQL fit for the driver
   * @param marker the SQL for a slot of the row
   */
  public String repeated(int rows, UnaryOperator<String> escape, IntFunction<String> marker) {
    StringBuilder one = new StringBuilder(escape.apply(row.get(0)));
    for (int slot = 0; slot < row.size() - 1; slot++) {
      one.append(marker.apply(slot)).append(escape.apply(row.get(slot + 1)));
    }
    return escape.apply(head)
        + String.join(", ", Collections.nCopies(rows, one))
        + escape.apply(tail);
  }

  public static boolean isSlot(Tokens item) {
    return item.text().equals(SLOT.strip());
  }

  public static boolean isConstant(Tokens item) {
    Token last = item.get(item.size() - 1);
    return switch (item.size()) {
      case 1 ->
          last.kind() == Token.Kind.NUMBER
              || last.kind() == Token.Kind.STRING
              || item.startWith("NULL|TRUE|FALSE|CURRENT_DATE|CURRENT_TIMESTAMP");
      case 2 -> item.startWith("-") && last.kind() == Token.Kind.NUMBER;
      default -> Set.of("now()", "datetime('now')").contains(Names.lower(item.joined("")));
    };
  }

  private static boolean ignoresConflicts(Tokens clause) {
    int action = afterNames(clause, 2);
    return clause.startWith("ON", "CONFLICT")
        && clause.at(action, "DO", "NOTHING")
        && clause.size() == action + 2;
  }

  /** The index after a list of plain names in parentheses, if one starts here; else this index. */
  public static int afterNames(Tokens sql, int open) {
    boolean list =
        sql.at(open, "(")
            && sql.items(open).stream().allMatch(item -> item.size() == 1 && isName(item.get(0)));
    return list ? sql.closing(open) + 1 : open;
  }

  /** A name with Unicode escapes is none, since {@link Token#unquoted} does not decode them. */
  private static boolean isName(Token token) {
    return token.kind() == Token.Kind.WORD
        || (token.kind() == Token.Kind.QUOTED_NAME && token.text().charAt(1) != '&');
  }

  private static List<Token> withoutPunctuation(Tokens names) {
    return names.all().stream().filter(token -> !token.isAny("(", ")", ",", ".")).toList();
  }
}
