package dev.querybundle.processor.cli;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.processor.diff.plan.DiffRefusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;

/** Ends a command with a message for the user. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The calls that the migrator's messages advise, and what does the same here. */
  private static final List<Map.Entry<String, String>> COMMANDS =
      List.of(
          Map.entry("Migrator.repair", "migration repair (retry | skip | start-over)"),
          Map.entry("Migrator.baseline", "migration baseline"),
          Map.entry("Migrator.assumingOwnSession", "--own-session"));

  private final ExitCode code;

  public Failure(ExitCode code, String message) {
    super(message);
    this.code = code;
  }

  public static Failure usage(String message) {
    return new Failure(ExitCode.USAGE, message);
  }

  /** What the user is told of anything that a command throws. */
  static Failure of(Throwable thrown) {
    String message = String.valueOf(thrown.getMessage());
    if (thrown instanceof Failure failure) {
      return failure;
    } else if (thrown instanceof QueryException e) {
      return e.getCause() instanceof SQLiteException cause
              && cause.getResultCode() == SQLiteErrorCode.SQLITE_NOTADB
          ? new Failure(ExitCode.UNREACHABLE, "the file is not a SQLite database, or is encrypted")
          : new Failure(codeOf(e.errorCode()), message + causeOf(e) + remedy(e));
    } else if (thrown instanceof DiffRefusal refusal) {
      return new Failure(refusal.isMisstated() ? ExitCode.USAGE : ExitCode.UNDECIDED, message);
    } else if (thrown instanceof UncheckedIOException e && e.getCause() != null) {
      return of(e.getCause());
    } else if (thrown instanceof NoSuchFileException) {
      return usage("no such file or folder: " + message);
    } else if (thrown instanceof InvalidPathException) {
      return usage("not a valid path: " + message);
    } else if (thrown instanceof AccessDeniedException) {
      return new Failure(ExitCode.FAILED, "permission denied: " + message);
    } else if (thrown instanceof FileAlreadyExistsException) {
      return new Failure(ExitCode.FAILED, "a file is in the way: " + message);
    } else if (thrown instanceof IOException || thrown instanceof SQLException) {
      return new Failure(ExitCode.FAILED, message);
    } else if (thrown instanceof OutOfMemoryError) {
      return new Failure(ExitCode.FAILED, "out of memory; give java more with -Xmx");
    }
    return new Failure(
        ExitCode.BUG, thrown + "; this is a bug in QueryBundle, so please report it");
  }

  ExitCode code() {
    return code;
  }

  private static ExitCode codeOf(ErrorCode error) {
    if (error == ErrorCode.CONNECTION_FAILED) {
      return ExitCode.UNREACHABLE;
    }
    if (error.category() == ErrorCode.Category.REQUEST || error == ErrorCode.WRONG_DIALECT) {
      return ExitCode.USAGE;
    }
    return error.category() == ErrorCode.Category.MIGRATION && error != ErrorCode.MIGRATION_FAILED
        ? ExitCode.UNDECIDED
        : ExitCode.FAILED;
  }

  /** The runtime keeps the driver's words out of its messages; at a terminal they are wanted. */
  private static String causeOf(QueryException e) {
    if (!(e.getCause() instanceof SQLException cause)) {
      return "";
    }
    String reason = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    return String.valueOf(e.getMessage()).contains(reason) ? "" : "\n  " + reason;
  }

  private static String remedy(QueryException e) {
    if (e.errorCode() == ErrorCode.STEP_MISSING) {
      return "\nA Java data step cannot run from the command line without --steps CLASS. Give that, start"
          + " the application, or stop short of the step with: migration run --to VERSION";
    }
    String message = String.valueOf(e.getMessage());
    return COMMANDS.stream()
        .filter(call -> message.contains(call.getKey()) && !message.contains(call.getValue()))
        .map(call -> "\nHere that is: " + call.getValue())
        .collect(Collectors.joining());
  }
}
