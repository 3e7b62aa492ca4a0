package dev.querybundle.processor.lex;

import dev.querybundle.internal.sql.Token;
import java.util.ArrayList;
import java.util.List;

/** Recognises {@code (x, y) IN}, after which a list holds rows. */
final class RowValues {
  private static final String[] BEFORE_A_ROW = {
    "WHERE",
    "AND",
    "OR",
    "NOT",
    "ON",
    "HAVING",
    "WHEN",
    "THEN",
    "ELSE",
    "SELECT",
    "RETURNING",
    "ROW",
    "(",
    ",",
    "="
  };

  private RowValues() {}

  /** A name for each value of the row that these parts end by testing; none if they test no row. */
  static List<String> namesBefore(List<Part> list) {
    Parts parts = new Parts(list);
    int in = parts.previous(list.size());
    int close = parts.previous(parts.isAny(parts.previous(in), "NOT") ? parts.previous(in) : in);
    int open = parts.isAny(in, "IN") && parts.isAny(close, ")") ? parts.partner(close) : -1;
    if (open < 0
        || (parts.previous(open) >= 0 && !parts.isAny(parts.previous(open), BEFORE_A_ROW))
        || parts.isAny(parts.next(open), "SELECT", "WITH", "VALUES")) {
      return List.of();
    }
    List<String> names = new ArrayList<>();
    for (List<Part> value : parts.items(open, close)) {
      String stem = columnIn(value);
      String name = stem;
      for (int n = 2; names.contains(name); n++) {
        name = stem + "_" + n;
      }
      names.add(name);
    }
    return names.size() > 1 ? names : List.of();
  }

  /** The first name that is neither a function's nor a table's. */
  private static String columnIn(List<Part> value) {
    Parts parts = new Parts(value);
    for (int at = 0; at < value.size(); at++) {
      if (value.get(at) instanceof Part.Plain plain
          && !parts.isAny(parts.next(at), "(", ".")
          && (plain.token().kind() == Token.Kind.WORD
              || plain.token().kind() == Token.Kind.QUOTED_NAME)) {
        return plain.token().unquoted();
      }
    }
    return "value";
  }
}
