package dev.querybundle.processor.engine.postgres;

import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;

/** Classifies a statement by what it can affect, which decides whether it is sent to the server. */
enum Reach {
  /** It stays inside the database, so it is sent. */
  DATABASE,
  /** It is about databases, roles, privileges or tablespaces, on which no query's types depend. */
  ADMINISTRATION,
  /** It would change the server or touch its files, and leaving it out deserves a warning. */
  SERVER,
  /** It takes definitions from another server, so it can be neither sent nor left out. */
  ELSEWHERE;

  private static final String SHARED_OBJECT = "DATABASE|ROLE|USER|GROUP|TABLESPACE|SUBSCRIPTION";

  static Reach of(Tokens statement) {
    if (statement.startWith("IMPORT", "FOREIGN")) {
      return ELSEWHERE;
    }
    if (statement.startWith("ALTER", "SYSTEM")
        || statement.startWith("LOAD")
        || (statement.startWith("PREPARE|COMMIT|ROLLBACK", "TRANSACTION|PREPARED")
            && statement.size() == 3
            && statement.get(2).kind() == Token.Kind.STRING)
        || copiesFile(statement)) {
      return SERVER;
    }
    return isAdministration(statement) ? ADMINISTRATION : DATABASE;
  }

  /** Names a statement that is not sent, for a message. */
  static String describe(Tokens statement) {
    return statement.startWith("COPY")
        ? "COPY with a file or program"
        : statement.heading(statement.startWith("LOAD|GRANT|REVOKE") ? 1 : 2);
  }

  private static boolean copiesFile(Tokens statement) {
    return statement.startWith("COPY")
        && statement.find("FROM|TO") >= 0
        && !statement.at(statement.find("FROM|TO") + 1, "STDIN|STDOUT");
  }

  private static boolean isAdministration(Tokens statement) {
    if (statement.startWith("GRANT")) {
      int on = statement.find("ON");
      return on < 0 || statement.at(on + 1, "DATABASE|TABLESPACE|PARAMETER");
    }
    if (statement.startWith("COMMENT|SECURITY")) {
      // An extension that comes with the database belongs to another role.
      return statement.at(statement.find("ON") + 1, SHARED_OBJECT + "|EXTENSION");
    }
    if (statement.startWith("SET|RESET")) {
      int name = statement.at(1, "LOCAL|SESSION") && !statement.at(2, "AUTHORIZATION") ? 2 : 1;
      return (statement.at(name, "ROLE|SESSION_AUTHORIZATION|DEFAULT_TABLESPACE|TEMP_TABLESPACES")
              && !statement.at(name + 1, "."))
          || statement.at(name, "SESSION", "AUTHORIZATION");
    }
    return statement.startWith("CREATE|ALTER|DROP", SHARED_OBJECT)
        || statement.startWith("REVOKE")
        || statement.startWith("REASSIGN|DROP", "OWNED")
        || statement.startWith("ALTER", "DEFAULT", "PRIVILEGES")
        || statement.startWith("REINDEX", "DATABASE|SYSTEM");
  }
}
