package dev.querybundle.processor.engine.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import java.util.regex.Pattern;

/**
 * Edits a statement so that it needs no role or tablespace, since those are never created, and so
 * that a DO block does not do what a plain statement may not.
 */
final class Confinement {
  private static final Pattern BUILDS_OUTWARD_STATEMENT =
      Pattern.compile(
          "(?is)['$]\\s*((CREATE|ALTER|DROP)\\s+(DATABASE|ROLE|USER|GROUP|TABLESPACE|SYSTEM"
              + "|SUBSCRIPTION|DEFAULT|OWNED)|GRANT|REVOKE|REASSIGN|COPY"
              + "|COMMENT\\s+ON\\s+(DATABASE|ROLE|TABLESPACE)|ALTER\\s.*\\sOWNER\\s+TO)\\s");

  /** The portable way to set the database's own path, which stays in the scratch database. */
  private static final Pattern SETS_OWN_PATH =
      Pattern.compile(
          "(?i)EXECUTE\\s+format\\s*\\(\\s*'ALTER DATABASE %I SET search_path([^;'%]|'')*'\\s*,\\s*current_database\\(\\)\\s*\\)");

  private final Tokens statement;
  private final Rewrite rewrite;

  private Confinement(Tokens statement, Rewrite rewrite) {
    this.statement = statement;
    this.rewrite = rewrite;
  }

  static void apply(Tokens statement, Rewrite rewrite) {
    new Confinement(statement, rewrite).apply();
  }

  private void apply() {
    if (statement.startWith("DO")) {
      statement.all().stream()
          .filter(token -> token.kind() == Token.Kind.STRING)
          .forEach(this::confineBlock);
    } else if (statement.startWith("GRANT")) {
      replace(statement.find("TO") + 1, statement.size(), "CURRENT_USER");
    } else if (statement.startWith("CREATE|ALTER", "POLICY")) {
      int to = statement.find("RENAME", "TO") < 0 ? statement.find("TO") : -1;
      int next = statement.find("USING|WITH");
      replace(to + 1, next < 0 ? statement.size() : next, "PUBLIC");
    } else if (statement.startWith("CREATE", "SCHEMA")) {
      confineSchema();
    } else if (statement.startWith("CREATE|ALTER")) {
      confineOwnerAndTablespace();
    }
  }

  private void confineSchema() {
    int authorization = statement.find("AUTHORIZATION");
    if (authorization >= 0 && statement.at(authorization - 1, "SCHEMA|EXISTS")) {
      replace(authorization, authorization + 1, "");
    } else if (authorization >= 0) {
      replace(authorization, authorization + 2, "");
    } else if (statement.size() == 3 && statement.name(2).equals("public")) {
      // pg_dump writes this when it is asked for that one schema.
      rewrite.insert(statement.get(2).start(), "IF NOT EXISTS ");
    }
  }

  private void confineOwnerAndTablespace() {
    for (int i = 2; i < statement.size(); i++) {
      boolean renamed = statement.at(i - 1, "RENAME|COLUMN|CONSTRAINT|ATTRIBUTE");
      if (statement.startWith("ALTER") && statement.at(i, "OWNER", "TO") && !renamed) {
        replace(i + 2, i + 3, "CURRENT_USER");
      } else if (statement.at(i, "TABLESPACE") && !statement.name(i + 1).isEmpty()) {
        if (statement.startWith("ALTER") && statement.at(i - 1, "SET")) {
          replace(i + 1, i + 2, "pg_default");
        } else if (statement.at(i - 2, "USING", "INDEX")) {
          replace(i - 2, i + 2, "");
        } else if (endsDefinition(i)) {
          replace(i, i + 2, "");
        }
      }
    }
  }

  /** Tells the TABLESPACE clause from a table or column of that name. */
  private boolean endsDefinition(int index) {
    int query = statement.find("AS");
    return statement.startWith("CREATE")
        && statement.opening(index) < 0
        && (query < 0 || index < query)
        && !statement.at(index - 1, "TABLE|VIEW|INDEX|EXISTS|ON|OF|TYPE|DOMAIN|SEQUENCE|.")
        && (index + 2 == statement.size() || statement.at(index + 2, "AS|WHERE"));
  }

  private void confineBlock(Token body) {
    String text = body.text();
    if (!text.startsWith("$")) {
      // Statements inside a plain string cannot be edited one by one.
      if (BUILDS_OUTWARD_STATEMENT
          .matcher(text.replaceAll("(?i);|\\b(BEGIN|THEN|ELSE|LOOP)\\b", "'"))
          .find()) {
        rewrite.replace(body, "'BEGIN END'");
      }
      return;
    }
    int quote = text.indexOf('$', 1) + 1;
    Tokens block =
        Tokens.of(
            statement.sql().substring(0, body.end() - quote),
            Dialect.POSTGRESQL,
            body.start() + quote,
            Integer.MAX_VALUE);
    for (int start = 1; start < block.size(); start++) {
      if (block.at(start - 1, ";|BEGIN|THEN|ELSE|LOOP")) {
        Tokens rest = block.from(start);
        confineInner(rest.contain(";") ? rest.slice(0, rest.indexOf(";")) : rest);
      }
    }
  }

  private void confineInner(Tokens inner) {
    boolean dynamic =
        inner.startWith("EXECUTE")
            && !SETS_OWN_PATH.matcher(inner.text()).matches()
            && inner.all().stream()
                .anyMatch(token -> BUILDS_OUTWARD_STATEMENT.matcher(token.text()).find());
    if (dynamic || Reach.of(inner) != Reach.DATABASE) {
      rewrite.replace(inner.get(0).start(), inner.end(), "NULL");
    } else {
      apply(inner, rewrite);
    }
  }

  /** Replaces a run of tokens, unless the statement is too malformed to have it. */
  private void replace(int from, int to, String text) {
    if (from > 0 && from < to && to <= statement.size()) {
      rewrite.replace(statement.get(from).start(), statement.get(to - 1).end(), " " + text + " ");
    }
  }
}
