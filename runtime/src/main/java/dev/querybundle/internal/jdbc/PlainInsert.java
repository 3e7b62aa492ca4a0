package dev.querybundle.internal.jdbc;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Token;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A statement that is exactly {@code INSERT INTO table [(columns)] VALUES (slot, …)}, which an
 * engine may be able to run for many rows at once.
 *
 * @param table the parts of the table's name
 * @param columns the listed columns, one for each slot; empty if there is no list
 */
public record PlainInsert(List<Token> table, List<Token> columns) {
  public static @Nullable PlainInsert recognise(Shape shape, Dialect dialect) {
    List<String> runs = shape.runs();
    int slots = shape.slots().size();
    for (int i = 1; i <= slots; i++) {
      List<Token> between = Lexer.significant(runs.get(i), dialect);
      if (between.size() != 1 || !between.get(0).is(i == slots ? ")" : ",")) {
        return null;
      }
    }
    List<Token> head = Lexer.significant(runs.get(0), dialect);
    int end = head.size() - 2;
    if (slots == 0
        || end < 3
        || !head.get(0).is("INSERT")
        || !head.get(1).is("INTO")
        || !head.get(end).is("VALUES")
        || !head.get(end + 1).is("(")) {
      return null;
    }
    int open = 2;
    while (open < end && !head.get(open).is("(")) {
      open++;
    }
    List<Token> table = names(head.subList(2, open), ".");
    if (open == end) {
      return table.isEmpty() ? null : new PlainInsert(table, List.of());
    }
    List<Token> columns =
        head.get(end - 1).is(")") ? names(head.subList(open + 1, end - 1), ",") : List.of();
    return table.isEmpty() || columns.size() != slots ? null : new PlainInsert(table, columns);
  }

  /** The names, if the tokens are names with separators between them; else none. */
  private static List<Token> names(List<Token> tokens, String separator) {
    List<Token> names = new ArrayList<>();
    for (int i = 0; i < tokens.size(); i += 2) {
      Token token = tokens.get(i);
      boolean name =
          token.kind() == Token.Kind.WORD
              || (token.kind() == Token.Kind.QUOTED_NAME && token.text().charAt(1) != '&');
      if (!name || (i + 1 < tokens.size() && !tokens.get(i + 1).is(separator))) {
        return List.of();
      }
      names.add(token);
    }
    return names;
  }
}
