package dev.querybundle.internal.jdbc;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Token;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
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

  public static @Nullable PlainInsert recognise(RenderedStatement shape, Dialect dialect) {
    return shape.slots().isEmpty() ? null : new Reader(shape.runs(), dialect).insert();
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

  private static final class Reader {
    private static final Token SLOT = new Token(Token.Kind.PARAMETER, "?", 0);
    private static final Token END = new Token(Token.Kind.SPACE, "", 0);

    private final List<String> runs;
    private final List<Token> tokens = new ArrayList<>();
    private int at;
    private boolean bare = true;

    Reader(List<String> runs, Dialect dialect) {
      this.runs = runs;
      for (int i = 0; i < runs.size(); i++) {
        tokens.addAll(Lexer.significant(runs.get(i), dialect));
        tokens.add(i < runs.size() - 1 ? SLOT : END);
      }
    }

    @Nullable PlainInsert insert() {
      if (!take("INSERT")) {
        return null;
      }
      bare = !take("OR", "IGNORE");
      List<Token> table = take("INTO") ? names(".") : List.of();
      List<Token> columns = columnList();
      if (table.isEmpty() || columns == null || !take("VALUES", "(")) {
        return null;
      }
      int open = tokens.get(at - 1).start();
      if (!items() || !take(")")) {
        return null;
      }
      int close = tokens.get(at - 1).end();
      if (take("ON", "CONFLICT")) {
        bare = false;
        if (columnList() == null || !take("DO", "NOTHING")) {
          return null;
        }
      }
      return at == tokens.size() - 1 ? split(table, columns, open, close) : null;
    }

    private PlainInsert split(List<Token> table, List<Token> columns, int open, int close) {
      int last = runs.size() - 1;
      List<String> row = new ArrayList<>(runs);
      row.set(0, runs.get(0).substring(open));
      row.set(last, runs.get(last).substring(0, close));
      return new PlainInsert(
          table,
          columns,
          bare,
          runs.get(0).substring(0, open),
          List.copyOf(row),
          runs.get(last).substring(close));
    }

    private boolean items() {
      do {
        if (tokens.get(at).equals(SLOT)) {
          at++;
        } else if (constant()) {
          bare = false;
        } else {
          return false;
        }
      } while (take(","));
      return true;
    }

    private boolean constant() {
      if (take("now", "(", ")") || take("datetime", "(", "'now'", ")")) {
        return true;
      }
      boolean signed = take("-");
      Token token = tokens.get(at++);
      return token.kind() == Token.Kind.NUMBER
          || (!signed
              && (token.kind() == Token.Kind.STRING
                  || token.isAny("NULL", "TRUE", "FALSE", "CURRENT_DATE", "CURRENT_TIMESTAMP")));
    }

    /** Empty if there is no list; null if there is one of anything but names. */
    private @Nullable List<Token> columnList() {
      if (!take("(")) {
        return List.of();
      }
      List<Token> names = names(",");
      return !names.isEmpty() && take(")") ? names : null;
    }

    /** The names with separators between them that come next; none if a name is missing. */
    private List<Token> names(String separator) {
      List<Token> names = new ArrayList<>();
      do {
        Token token = tokens.get(at);
        if (token.kind() != Token.Kind.WORD
            && (token.kind() != Token.Kind.QUOTED_NAME || token.text().charAt(1) == '&')) {
          return List.of();
        }
        names.add(token);
        at++;
      } while (take(separator));
      return names;
    }

    /** Moves past these tokens if they come next. */
    private boolean take(String... texts) {
      for (int i = 0; i < texts.length; i++) {
        if (!tokens.get(at + i).text().equalsIgnoreCase(texts[i])) {
          return false;
        }
      }
      at += texts.length;
      return true;
    }
  }
}
