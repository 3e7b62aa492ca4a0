package dev.querybundle.processor.diff.sqlite;

import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import java.util.Set;

/** Compares CREATE statements as their author wrote them, which is all that SQLite keeps. */
final class CreateText {
  private CreateText() {}

  /** Whether it may refer to this folded name. SQLite takes a string as a name too. */
  static boolean mentions(Tokens tokens, String name) {
    return tokens.all().stream().anyMatch(token -> name.equals(Names.lower(token.content())));
  }

  /** Whether a DEFAULT clause starts at this index, unlike a foreign key's SET DEFAULT. */
  static boolean startsDefault(Tokens tokens, int index) {
    return tokens.at(index, "DEFAULT") && !tokens.at(index - 1, "SET");
  }

  /**
   * The text without its layout, comments, quoting and letter case.
   *
   * @param names the schema's folded names; any other word in double quotes may be a string
   */
  static String canonical(Tokens tokens, Set<String> names) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      String folded = Names.lower(token.unquoted());
      boolean keyword =
          token.isAny("NULL", "TRUE", "FALSE", "CURRENT_TIME", "CURRENT_DATE", "CURRENT_TIMESTAMP");
      boolean name = token.kind() == Token.Kind.WORD || token.kind() == Token.Kind.QUOTED_NAME;
      // ALTER TABLE turns the double quotes of every such string in the schema into single ones.
      boolean string =
          (name && !keyword && startsDefault(tokens, i - 1))
              || (token.text().startsWith("\"") && !names.contains(folded));
      if (string) {
        text.append(Names.literal(token.unquoted()));
      } else {
        text.append(token.kind() == Token.Kind.STRING ? token.text() : folded);
      }
      text.append(keyword ? '\1' : '\0');
    }
    return text.toString();
  }
}
