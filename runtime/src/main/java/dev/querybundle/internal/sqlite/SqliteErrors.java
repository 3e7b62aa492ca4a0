package dev.querybundle.internal.sqlite;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Failures;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;

/** Translates SQLite's errors. */
final class SqliteErrors {
  private static final int PRIMARY_CODE = 0xff;
  private static final String FAILED = "constraint failed: ";

  /** The limits that have no result code of their own. */
  private static final List<String> PAST_A_LIMIT =
      List.of(
          "too many SQL variables",
          "variable number must be between",
          "too many columns",
          "too many terms in",
          "too many arguments on function",
          "too many attached databases",
          "too many levels of trigger recursion",
          "Expression tree is too large",
          "LIKE or GLOB pattern too complex");

  private SqliteErrors() {}

  static SQLiteErrorCode primaryCodeOf(SQLException failure) {
    return SQLiteErrorCode.getErrorCode(failure.getErrorCode() & PRIMARY_CODE);
  }

  /**
   * Classifies a failure.
   *
   * @param hint follows the engine's text; null once a value was bound, which that text may quote
   */
  static QueryException translate(SQLException failure, String subject, @Nullable String hint) {
    if (!(failure instanceof SQLiteException sqlite)) {
      return Failures.unquoted(ErrorCode.DATABASE_ERROR, subject, "sqlite-jdbc", failure);
    }
    SQLiteErrorCode result = sqlite.getResultCode();
    String text = engineText(sqlite);
    ErrorCode violated = violationOf(result, text);
    if (violated != ErrorCode.DATABASE_ERROR) {
      return violation(violated, subject, text, failure);
    }
    ErrorCode code =
        switch (primaryCodeOf(failure)) {
          case SQLITE_BUSY, SQLITE_LOCKED -> ErrorCode.BUSY;
          case SQLITE_READONLY -> ErrorCode.READ_ONLY;
          case SQLITE_INTERRUPT -> ErrorCode.CANCELLED;
          case SQLITE_FULL -> ErrorCode.DATABASE_FULL;
          default -> {
            if (isPastALimit(failure)) {
              yield ErrorCode.LIMIT_EXCEEDED;
            }
            yield saysNoTransactionIsOpen(failure)
                ? ErrorCode.TRANSACTION_ABORTED
                : ErrorCode.DATABASE_ERROR;
          }
        };
    if (text.endsWith("SQL statements in progress")) {
      return Failures.of(
          code,
          subject,
          "nothing can be committed while a statement that writes is open on this connection; close it",
          failure);
    }
    return hint != null
        ? Failures.of(code, subject, text + hint, failure)
        : Failures.unquoted(code, subject, result.name(), failure);
  }

  private static ErrorCode violationOf(SQLiteErrorCode result, String text) {
    return switch (result) {
      case SQLITE_CONSTRAINT_UNIQUE, SQLITE_CONSTRAINT_PRIMARYKEY, SQLITE_CONSTRAINT_ROWID ->
          ErrorCode.UNIQUE_VIOLATION;
      case SQLITE_CONSTRAINT_FOREIGNKEY -> ErrorCode.FOREIGN_KEY_VIOLATION;
      case SQLITE_CONSTRAINT_NOTNULL -> ErrorCode.NOT_NULL_VIOLATION;
      case SQLITE_CONSTRAINT_CHECK -> ErrorCode.CHECK_VIOLATION;
      // ON DELETE RESTRICT is carried out by a hidden trigger.
      case SQLITE_CONSTRAINT_TRIGGER ->
          text.equals("FOREIGN KEY constraint failed")
              ? ErrorCode.FOREIGN_KEY_VIOLATION
              : ErrorCode.DATABASE_ERROR;
      default -> ErrorCode.DATABASE_ERROR;
    };
  }

  /** Reads {@code … constraint failed: t.a, t.b}, or {@code index 'name'}, or a CHECK's name. */
  private static QueryException violation(
      ErrorCode code, String subject, String text, SQLException failure) {
    int at = text.indexOf(FAILED);
    String named = at < 0 ? "" : text.substring(at + FAILED.length());
    int dot = named.indexOf('.');
    if (named.startsWith("index '") && code == ErrorCode.UNIQUE_VIOLATION) {
      String index = named.substring("index '".length(), named.length() - 1).replace("''", "'");
      return Failures.violation(code, subject, index, null, List.of(), failure);
    }
    if (code == ErrorCode.CHECK_VIOLATION || dot < 0) {
      String constraint = named.isEmpty() ? null : named;
      return Failures.violation(code, subject, constraint, null, List.of(), failure);
    }
    String separator = ", " + named.substring(0, dot + 1);
    List<String> columns = List.of(named.substring(dot + 1).split(Pattern.quote(separator), -1));
    // With a second dot, there is no telling where the table's name ends.
    if (columns.get(0).contains(".")) {
      return Failures.violation(code, subject, null, null, List.of(), failure);
    }
    return Failures.violation(code, subject, null, named.substring(0, dot), columns, failure);
  }

  /** The driver puts the engine's words in parentheses after its own. */
  private static String engineText(SQLiteException failure) {
    String message = String.valueOf(failure.getMessage());
    String prefix = failure.getResultCode() + " (";
    return message.startsWith(prefix) && message.endsWith(")")
        ? message.substring(prefix.length(), message.length() - 1)
        : message;
  }

  static boolean isPastALimit(SQLException failure) {
    SQLiteErrorCode code = primaryCodeOf(failure);
    return code == SQLiteErrorCode.SQLITE_TOOBIG
        || (code == SQLiteErrorCode.SQLITE_ERROR
            && failure instanceof SQLiteException sqlite
            && PAST_A_LIMIT.stream().anyMatch(engineText(sqlite)::startsWith));
  }

  static boolean isViolation(SQLException failure) {
    return primaryCodeOf(failure) == SQLiteErrorCode.SQLITE_CONSTRAINT;
  }

  static boolean saysTransactionIsOpen(SQLException failure) {
    return String.valueOf(failure.getMessage()).endsWith("transaction within a transaction)");
  }

  static boolean saysNoSuchSavepoint(SQLException failure) {
    return String.valueOf(failure.getMessage()).contains("(no such savepoint");
  }

  static boolean saysNoTransactionIsOpen(SQLException failure) {
    return String.valueOf(failure.getMessage()).endsWith("no transaction is active)");
  }
}
