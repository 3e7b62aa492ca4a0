package dev.querybundle.processor.lex;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.spi.Effect;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Tells from its keywords whether a statement may write, for when there is no schema to ask. */
final class ApparentEffect {
  private static final String[] WRITES = {"INSERT", "UPDATE", "DELETE", "MERGE", "REPLACE"};
  private static final String[] QUERIES = {"SELECT", "VALUES", "TABLE"};

  /** Their answers belong to the connection that wrote. */
  private static final String[] SQLITE_WRITER_STATE = {
    "last_insert_rowid", "changes", "total_changes"
  };

  /** Words that a parenthesis may follow on PostgreSQL without calling anything that writes. */
  private static final Set<String> HARMLESS =
      Set.of(
          ("select from join where and or not on using in as exists any all some values over filter by "
                  + "when then else case having union except intersect distinct lateral limit offset "
                  + "between like ilike cast array row materialized coalesce nullif greatest least "
                  + "extract count sum min max avg round abs lower upper length substr substring trim "
                  + "left right concat now date_trunc to_char string_agg array_agg row_number rank "
                  + "numeric decimal varchar")
              .split(" "));

  private ApparentEffect() {}

  static Effect of(List<Part> statement, Dialect dialect) {
    List<Part> words = Part.flatten(statement).stream().filter(part -> !part.isBlank()).toList();
    Part verb = mainVerb(words);
    if (verb.isAny(WRITES) || verb instanceof Part.Slot) {
      return Effect.WRITE;
    }
    if (!verb.isAny(QUERIES) && !verb.isAny("(", "WITH")) {
      return Effect.COMMAND;
    }
    boolean mayWrite =
        switch (dialect) {
          case SQLITE -> words.stream().anyMatch(word -> word.isAny(SQLITE_WRITER_STATE));
          case POSTGRESQL -> mayWriteOnPostgres(words);
        };
    return mayWrite ? Effect.CALL : Effect.SELECT;
  }

  private static Part mainVerb(List<Part> words) {
    if (words.get(0).isAny("WITH")) {
      int depth = 0;
      for (int at = 1; at < words.size(); at++) {
        Part word = words.get(at);
        boolean namesCte = words.get(at - 1).isAny("WITH", "RECURSIVE", ",");
        if (depth == 0 && !namesCte && (word.isAny(WRITES) || word.isAny(QUERIES))) {
          return word;
        }
        depth += Parts.nesting(word);
      }
    }
    return words.get(0);
  }

  private static boolean mayWriteOnPostgres(List<Part> words) {
    for (int at = 1; at < words.size(); at++) {
      if (words.get(at).isAny("INTO", "UPDATE", "DELETE", "SHARE")
          || (words.get(at).isAny("(") && namesUnknownFunction(words.get(at - 1)))) {
        return true;
      }
    }
    return false;
  }

  private static boolean namesUnknownFunction(Part part) {
    if (part instanceof Part.Plain plain) {
      Token token = plain.token();
      return token.kind() != Token.Kind.SYMBOL
          && !HARMLESS.contains(token.text().toLowerCase(Locale.ROOT));
    }
    return part instanceof Part.Slot;
  }
}
