package dev.querybundle.internal.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Token;
import java.io.IOException;
import java.sql.BatchUpdateException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** Translates PostgreSQL's errors. */
final class PostgresErrors {
  private static final String BEFORE_VALUES = ")=(";

  private PostgresErrors() {}

  static QueryException translate(SQLException thrown, String subject, boolean connectionClosed) {
    // A batch's own exception quotes the failed row.
    SQLException failure =
        thrown instanceof BatchUpdateException && thrown.getNextException() != null
            ? thrown.getNextException()
            : thrown;
    String state = String.valueOf(failure.getSQLState());
    ServerErrorMessage server =
        failure instanceof PSQLException own ? own.getServerErrorMessage() : null;
    if (saysResultTypeChanged(failure)) {
      return Failures.of(
          ErrorCode.SERIALIZATION_FAILURE,
          subject,
          "a concurrent change of the schema altered this statement's columns; run the transaction again",
          failure);
    }
    if (saysResultIsTooLarge(failure)) {
      return Failures.of(
          ErrorCode.LIMIT_EXCEEDED,
          subject,
          "the result is larger than the driver's maxResultBuffer",
          failure);
    }
    if (saysStatementIsOfAnotherBackend(state, server)) {
      return Failures.of(
          ErrorCode.DATABASE_ERROR,
          subject,
          "the server's prepared statements are not the driver's; behind a pooler such as PgBouncer,"
              + " add prepareThreshold=0 to the URL (SQLSTATE "
              + state
              + ")",
          failure);
    }
    ErrorCode code = codeOf(state, server);
    // HikariCP drops a connection after either of these, though each is a plain refusal.
    if (code == ErrorCode.CONNECTION_FAILED && isAboutAnotherServer(failure, server)) {
      code = ErrorCode.DATABASE_ERROR;
    } else if (code == ErrorCode.DATABASE_ERROR && connectionClosed && !state.equals("0A000")) {
      code = ErrorCode.CONNECTION_FAILED;
    }
    if (code.category() == ErrorCode.Category.VIOLATION) {
      return server == null
          ? Failures.violation(code, subject, null, null, List.of(), failure)
          : Failures.violation(
              code, subject, server.getConstraint(), server.getTable(), columnsOf(server), failure);
    }
    // An error that points into the SQL arose before any value was looked at.
    if (server != null
        && state.startsWith("42")
        && server.getPosition() > 0
        && server.getWhere() == null) {
      return Failures.of(code, subject, server.getMessage() + " (SQLSTATE " + state + ")", failure);
    }
    return Failures.unquoted(code, subject, "SQLSTATE " + state, failure);
  }

  /**
   * An error that ends our own session is FATAL, and the driver then meets the end of the stream. A
   * pooler's errors name no routine.
   */
  private static boolean isAboutAnotherServer(
      SQLException failure, @Nullable ServerErrorMessage server) {
    for (SQLException next = failure; next != null; next = next.getNextException()) {
      if (next.getCause() instanceof IOException) {
        return false;
      }
    }
    return server != null
        && server.getRoutine() != null
        && !"FATAL".equals(server.getSeverity())
        && String.valueOf(server.getSQLState()).startsWith("08");
  }

  /** Whether DDL has outdated a server-prepared statement, which the driver will prepare anew. */
  static boolean saysResultTypeChanged(SQLException failure) {
    return "0A000".equals(failure.getSQLState())
        && failure instanceof PSQLException own
        && isFrom(own.getServerErrorMessage(), "RevalidateCached");
  }

  /** The driver gives up the connection at this limit, and names it in every language. */
  static boolean saysResultIsTooLarge(SQLException failure) {
    return "08S01".equals(failure.getSQLState())
        && String.valueOf(failure.getMessage()).contains("maxResultBuffer");
  }

  /** The driver names its statements S_1, S_2 and so on, afresh on each connection. */
  private static boolean saysStatementIsOfAnotherBackend(
      String state, @Nullable ServerErrorMessage server) {
    return (state.equals("42P05") || state.equals("26000"))
        && server != null
        && String.valueOf(server.getMessage()).contains("S_");
  }

  static boolean saysTransactionHasFailed(SQLException failure) {
    return "25P02".equals(failure.getSQLState());
  }

  static boolean isFrom(@Nullable ServerErrorMessage server, String routine) {
    return server != null && String.valueOf(server.getRoutine()).startsWith(routine);
  }

  private static ErrorCode codeOf(String state, @Nullable ServerErrorMessage server) {
    return switch (state) {
      case "23505" -> ErrorCode.UNIQUE_VIOLATION;
      case "23503", "23001" -> ErrorCode.FOREIGN_KEY_VIOLATION;
      case "23502" -> ErrorCode.NOT_NULL_VIOLATION;
      case "23514" -> ErrorCode.CHECK_VIOLATION;
      case "23P01" -> ErrorCode.EXCLUSION_VIOLATION;
      case "22001", "22003", "22008", "22015", "22026" -> ErrorCode.VALUE_OUT_OF_RANGE;
      case "40001" -> ErrorCode.SERIALIZATION_FAILURE;
      case "40P01" -> ErrorCode.DEADLOCK;
      case "55P03" -> ErrorCode.BUSY;
      case "25006" -> ErrorCode.READ_ONLY;
      case "25P02" -> ErrorCode.TRANSACTION_ABORTED;
      case "53100" -> ErrorCode.DATABASE_FULL;
      // The server's want of new transaction ids has this state too, and is not the caller's doing.
      case "54000", "54001", "54011", "54023" ->
          isFrom(server, "GetNew") ? ErrorCode.DATABASE_ERROR : ErrorCode.LIMIT_EXCEEDED;
      // A driver's timeout is a cancel request like any other. The session knows our own cancels.
      case "57014" -> ErrorCode.TIMEOUT;
      case "57P01", "57P02", "57P03", "57P04", "57P05", "25P03", "25P04" ->
          ErrorCode.CONNECTION_FAILED;
      default -> state.startsWith("08") ? ErrorCode.CONNECTION_FAILED : ErrorCode.DATABASE_ERROR;
    };
  }

  /** A key's columns are named only in the detail: {@code Key (a, b)=(1, 2) already exists}. */
  private static List<String> columnsOf(ServerErrorMessage server) {
    if (server.getColumn() != null) {
      return List.of(server.getColumn());
    }
    String detail = String.valueOf(server.getDetail());
    int open = detail.indexOf('(');
    int close = detail.indexOf(BEFORE_VALUES);
    if (open < 0 || close <= open) {
      return List.of();
    }
    String names = detail.substring(open + 1, close);
    return switch (String.valueOf(server.getSQLState())) {
      case "23505", "23P01" -> indexColumns(names);
      // A failed delete shows the key of the other table, and only these words tell the two apart.
      case "23503" ->
          String.valueOf(server.getMessage()).startsWith("insert or update")
              ? foreignKeyColumns(names, detail.substring(close + BEFORE_VALUES.length()))
              : List.of();
      default -> List.of();
    };
  }

  /** An index quotes its names, and may have expressions instead. */
  private static List<String> indexColumns(String names) {
    List<Token> tokens = Lexer.significant(names, Dialect.POSTGRESQL);
    List<String> columns = new ArrayList<>();
    for (int i = 0; i < tokens.size(); i += 2) {
      Token.Kind kind = tokens.get(i).kind();
      if ((kind != Token.Kind.WORD && kind != Token.Kind.QUOTED_NAME)
          || (i + 1 < tokens.size() && !tokens.get(i + 1).is(","))) {
        return List.of();
      }
      columns.add(tokens.get(i).unquoted());
    }
    return columns;
  }

  /** A foreign key quotes no name, so a comma is a separator only if the values have as many. */
  private static List<String> foreignKeyColumns(String names, String values) {
    List<String> columns = List.of(names.split(", ", -1));
    boolean clear =
        !values.contains(BEFORE_VALUES)
            && (columns.size() == 1 || columns.size() == values.split(", ", -1).length);
    return clear ? columns : List.of();
  }
}
