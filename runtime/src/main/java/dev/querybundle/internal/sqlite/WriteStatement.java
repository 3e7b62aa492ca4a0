package dev.querybundle.internal.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Tokens;

/**
 * The parts of an INSERT, UPDATE or DELETE.
 *
 * @param verb the index of its first word after any WITH
 * @param table the index of the written table's own name
 */
record WriteStatement(Tokens tokens, int verb, int table) {
  static WriteStatement of(String sql) {
    Tokens tokens = Tokens.of(sql, Dialect.SQLITE);
    // REPLACE is no reserved word, so it may be a common table's name.
    int at = tokens.until(0, "INSERT|UPDATE|DELETE|INTO");
    int verb = tokens.at(at, "INTO") ? at - 1 : at;
    int name = tokens.skip(verb + (tokens.at(verb + 1, "OR") ? 3 : 1), "INTO|FROM");
    return new WriteStatement(tokens, verb, tokens.nameEnd(name) - 1);
  }

  boolean inserts() {
    return tokens.at(verb, "INSERT|REPLACE");
  }

  /** The written table as the statement has it, with any schema. */
  String qualifiedTable() {
    return tokens.dottedName(tokens.at(table - 1, ".") ? table - 2 : table);
  }

  /** The index of the name by which the statement's expressions know the written table. */
  int alias() {
    return tokens.at(table + 1, "AS") ? table + 2 : table;
  }

  /** The offset at which a RETURNING clause could be added. */
  int returningOffset() {
    return tokens
        .get(tokens.until(verb, inserts() ? "RETURNING" : "RETURNING|ORDER|LIMIT") - 1)
        .end();
  }
}
