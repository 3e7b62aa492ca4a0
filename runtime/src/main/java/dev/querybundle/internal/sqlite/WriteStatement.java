package dev.querybundle.internal.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Token;
import java.util.List;

/** Finds the parts of an INSERT, UPDATE or DELETE. Places are indexes of its tokens. */
final class WriteStatement {
  private static final Token END = new Token(Token.Kind.SPACE, "", 0);

  private final List<Token> tokens;
  private final int verb;
  private final int table;

  WriteStatement(String sql) {
    tokens = Lexer.significant(sql, Dialect.SQLITE);
    // REPLACE is no reserved word, so it may be a common table's name.
    int at = find(0, "INSERT", "UPDATE", "DELETE", "INTO");
    verb = get(at).is("INTO") ? at - 1 : at;
    at = verb + (get(verb + 1).is("OR") ? 3 : 1);
    at += get(at).isAny("INTO", "FROM") ? 1 : 0;
    table = get(at + 1).is(".") ? at + 2 : at;
  }

  /** A blank token past the end. */
  Token get(int index) {
    return index >= 0 && index < tokens.size() ? tokens.get(index) : END;
  }

  int size() {
    return tokens.size();
  }

  boolean inserts() {
    return get(verb).isAny("INSERT", "REPLACE");
  }

  Token table() {
    return get(table);
  }

  /** The written table as the statement spells it, with any schema. */
  String qualifiedTable() {
    return (get(table - 1).is(".") ? get(table - 2).text() + "." : "") + table().text();
  }

  /** The token by which the statement's expressions name the written table. */
  int alias() {
    return get(table + 1).is("AS") ? table + 2 : table;
  }

  /** Where RETURNING stands, or could. */
  int returning() {
    return inserts() ? find(verb, "RETURNING") : find(verb, "RETURNING", "ORDER", "LIMIT");
  }

  /**
   * The first of these words from a place on that is not inside further brackets; else the end, or
   * the closing bracket.
   */
  int find(int from, String... words) {
    int depth = 0;
    int at = from;
    for (; at < tokens.size() && (depth > 0 || !(get(at).isAny(words) || get(at).is(")"))); at++) {
      depth += get(at).is("(") ? 1 : get(at).is(")") ? -1 : 0;
    }
    return at;
  }
}
