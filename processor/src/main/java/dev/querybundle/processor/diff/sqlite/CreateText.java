package dev.querybundle.processor.diff.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.processor.diff.plan.Quoting;
import dev.querybundle.processor.syntax.Names;
import java.util.List;
import java.util.Set;

/** A piece of a CREATE statement as its author wrote it, which is all that SQLite keeps. */
record CreateText(String source, List<Token> tokens) {
  static CreateText of(String sql) {
    return new CreateText(sql, Lexer.significant(sql, Dialect.SQLITE));
  }

  CreateText slice(int from, int to) {
    return new CreateText(source, tokens.subList(from, to));
  }

  CreateText from(int index) {
    return slice(index, tokens.size());
  }

  /** The text up to the last token: a trailing comment would swallow a semicolon. */
  String sql() {
    return tokens.isEmpty()
        ? ""
        : source.substring(tokens.get(0).start(), tokens.get(tokens.size() - 1).end());
  }

  int indexOf(String word) {
    for (int i = 0; i < tokens.size(); i++) {
      if (tokens.get(i).is(word)) {
        return i;
      }
    }
    return -1;
  }

  boolean has(String word) {
    return indexOf(word) >= 0;
  }

  /** Whether it may refer to this folded name. SQLite takes a string as a name too. */
  boolean mentions(String name) {
    return tokens.stream().anyMatch(token -> name.equals(Names.lower(nameIn(token))));
  }

  /**
   * Whether the token at this index starts a DEFAULT clause, unlike a foreign key's SET DEFAULT.
   */
  boolean startsDefault(int index) {
    return tokens.get(index).is("DEFAULT") && (index == 0 || !tokens.get(index - 1).is("SET"));
  }

  static String nameIn(Token token) {
    String text = token.text();
    return text.startsWith("'") && token.kind() == Token.Kind.STRING
        ? text.substring(1, text.length() - 1).replace("''", "'")
        : token.unquoted();
  }

  /**
   * The text without its layout, comments, quoting and letter case.
   *
   * @param names the schema's folded names; any other word in double quotes may be a string
   */
  String canonical(Set<String> names) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      String folded = Names.lower(token.unquoted());
      boolean keyword =
          token.isAny("NULL", "TRUE", "FALSE", "CURRENT_TIME", "CURRENT_DATE", "CURRENT_TIMESTAMP");
      boolean name = token.kind() == Token.Kind.WORD || token.kind() == Token.Kind.QUOTED_NAME;
      // ALTER TABLE turns the double quotes of every such string in the schema into single ones.
      boolean string =
          (name && !keyword && i > 0 && startsDefault(i - 1))
              || (token.text().startsWith("\"") && !names.contains(folded));
      if (string) {
        text.append(Quoting.text(token.unquoted()));
      } else {
        text.append(token.kind() == Token.Kind.STRING ? token.text() : folded);
      }
      text.append(keyword ? '\1' : '\0');
    }
    return text.toString();
  }
}
