package dev.querybundle.processor.engine.postgres;

import dev.querybundle.internal.jdbc.OneOffSql;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Set;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** The server's error for one statement, with its position in the user's own text. */
final class ServerException extends Exception {
  private static final long serialVersionUID = 1L;

  /** The states that other types for the parameters might cure. */
  private static final Set<String> ABOUT_TYPES =
      Set.of("42P18", "42P08", "42725", "42804", "42883", "42846", "42809", "22P02", "22007");

  private static final String GET_THE_EXTENSION =
      "to get a server that has it, install the extension's package and name that PostgreSQL's bin"
          + " folder in QUERYBUNDLE_POSTGRES_BIN, or name a disposable server, such as a container,"
          + " with -Aquerybundle.postgres.url; then commit the file that"
          + " -Aquerybundle.analysis=write saves, so that others can build with"
          + " -Aquerybundle.analysis=read";

  private final String state;
  private final String text;
  private final String hint;
  private final int offset;
  private final String routine;

  ServerException(SQLException cause, Rewrite sent) {
    super(cause.getMessage(), cause, false, false);
    ServerErrorMessage server =
        cause instanceof PSQLException detailed ? detailed.getServerErrorMessage() : null;
    state = Objects.toString(cause.getSQLState(), "");
    routine = server == null ? "" : Objects.toString(server.getRoutine(), "");
    if (server == null) {
      text = String.valueOf(cause.getMessage());
      hint = "";
      offset = -1;
    } else {
      String detail = server.getDetail() == null ? "" : " (" + clause(server.getDetail()) + ")";
      text = server.getMessage() + detail;
      hint = server.getHint() == null ? "" : clause(server.getHint());
      offset = server.getPosition() > 0 ? sent.originalOffset(server.getPosition()) : -1;
    }
  }

  /** The SQLSTATE. */
  String state() {
    return state;
  }

  String text() {
    return text;
  }

  /** The server's advice, or empty; ours where the server lacks an extension. */
  String hint() {
    return isMissingExtension() ? GET_THE_EXTENSION : hint;
  }

  /** Where in the statement, or -1 if the server does not say. */
  int offset() {
    return offset;
  }

  boolean isAboutTypes() {
    return ABOUT_TYPES.contains(state);
  }

  /** By the routine, since the text may be translated. The state is 58P01 before version 15. */
  private boolean isMissingExtension() {
    return routine.equals("parse_extension_control_file")
        && (state.equals("0A000") || state.equals("58P01"));
  }

  boolean isLostConnection() {
    return OneOffSql.isBroken(Objects.requireNonNull(getCause()));
  }

  /** Makes one of the server's sentences fit inside ours. */
  private static String clause(String sentence) {
    String bare = sentence.endsWith(".") ? sentence.substring(0, sentence.length() - 1) : sentence;
    boolean capitalised = bare.length() > 1 && Character.isLowerCase(bare.charAt(1));
    return capitalised ? Character.toLowerCase(bare.charAt(0)) + bare.substring(1) : bare;
  }
}
