package dev.querybundle.processor.diff.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.diff.plan.Quoting;
import java.util.List;

/**
 * Keeps the roles of policies in a scratch database, which has none of the user's roles. Each
 * policy there is for everyone, and a table holds its TO clause by oid, so the clause follows any
 * rename.
 */
public final class PolicyRoles {
  /** Makes the table, in a schema that the catalog's queries leave out. */
  static final String CREATE_NOTES =
      "CREATE SCHEMA IF NOT EXISTS querybundle_scratch;"
          + " CREATE TABLE IF NOT EXISTS querybundle_scratch.policy_roles"
          + " (noted_policy oid PRIMARY KEY, noted_roles text)";

  private static final String NOTE =
      "INSERT INTO querybundle_scratch.policy_roles VALUES ((SELECT p.oid FROM pg_policy p"
          + " WHERE p.polrelid = %s::regclass AND p.polname = %s::name), nullif(%s, 'public'))"
          + " ON CONFLICT (noted_policy) DO UPDATE SET noted_roles = excluded.noted_roles";

  private PolicyRoles() {}

  /** The script as a scratch database must run it. */
  public static String noted(String script) {
    StringBuilder noted = new StringBuilder();
    int copied = 0;
    for (ScriptStatement statement : ScriptStatement.split(script, Dialect.POSTGRESQL)) {
      if (new Lexer(statement.sql(), Dialect.POSTGRESQL).at(0).isAny("CREATE", "ALTER", "DO")) {
        noted.append(script, copied, statement.start()).append(notedIn(statement.sql()));
        copied = statement.start() + statement.sql().length();
      }
    }
    return noted.append(script, copied, script.length()).toString();
  }

  /** Rewrites a statement, or the statements in the body of a DO block. */
  private static String notedIn(String sql) {
    Tokens tokens = Tokens.of(sql, Dialect.POSTGRESQL);
    StringBuilder noted = new StringBuilder();
    int copied = 0;
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      if (tokens.get(0).is("DO") && isDollarQuote(token)) {
        int quote = token.text().indexOf('$', 1) + 1;
        noted.append(sql, copied, token.start() + quote);
        copied = token.end() - quote;
        noted.append(notedIn(sql.substring(token.start() + quote, copied)));
      } else if (tokens.at(i - 1, "CREATE|ALTER", "POLICY")) {
        int end = tokens.until(i, ";");
        noted.append(sql, copied, token.start()).append(policy(tokens.slice(i, end)));
        copied = tokens.get(end - 1).end();
        i = end;
      }
    }
    return noted.append(sql, copied, sql.length()).toString();
  }

  private static boolean isDollarQuote(Token token) {
    return token.kind() == Token.Kind.STRING && token.text().startsWith("$");
  }

  /** Rewrites {@code POLICY name ON table ...}. */
  private static String policy(Tokens tokens) {
    int conditions = tokens.until(4, "USING|WITH");
    int to = tokens.until(4, "TO");
    if (to + 1 >= conditions || tokens.at(to - 1, "RENAME")) {
      return tokens.text();
    }
    String note =
        NOTE.formatted(
            Names.literal(tokens.dottedName(3)),
            Names.literal(tokens.get(1).postgresName()),
            Names.literal(roles(tokens.slice(to + 1, conditions).all())));
    String forEveryone =
        tokens.slice(0, to + 1).text() + " PUBLIC " + tokens.from(conditions).text();
    return String.join("; ", forEveryone, CREATE_NOTES, note);
  }

  /** The list in one spelling and order. A bare word stays bare, as it may be CURRENT_USER. */
  private static String roles(List<Token> list) {
    List<String> roles =
        list.stream()
            .filter(token -> !token.is(","))
            .map(
                role ->
                    role.kind() == Token.Kind.WORD
                        ? role.postgresName()
                        : Quoting.name(role.postgresName()))
            .distinct()
            .sorted()
            .toList();
    return roles.contains("public") ? "public" : String.join(", ", roles);
  }
}
