package dev.querybundle.spring;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.dao.PessimisticLockingFailureException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.dao.UncategorizedDataAccessException;

/** Gives each failure the class that Spring's handlers and retries know, with ours as the cause. */
final class DataAccessExceptions {
  private DataAccessExceptions() {}

  static RuntimeException of(QueryException failure) {
    String message = String.valueOf(failure.getMessage());
    return switch (codeOf(failure)) {
      case UNIQUE_VIOLATION -> new DuplicateKeyException(message, failure);
      case NO_ROW -> new EmptyResultDataAccessException(message, 1, failure);
      case TOO_MANY_ROWS -> new IncorrectResultSizeDataAccessException(message, 1, failure);
      case SERIALIZATION_FAILURE, BUSY -> new CannotAcquireLockException(message, failure);
      case TIMEOUT -> new QueryTimeoutException(message, failure);
      // None of these is transient to Spring, so a commit that may have happened is not retried.
      case CONNECTION_FAILED, COMMIT_UNKNOWN, DATABASE_FULL ->
          new DataAccessResourceFailureException(message, failure);
      case READ_ONLY -> new InvalidDataAccessApiUsageException(message, failure);
      default -> byCategory(failure, message);
    };
  }

  /** A transaction that a conflict has undone is worth a retry, though the conflict was caught. */
  private static ErrorCode codeOf(QueryException failure) {
    return failure.errorCode() == ErrorCode.TRANSACTION_ABORTED
            && failure.getCause() instanceof QueryException cause
            && cause.errorCode().category() == ErrorCode.Category.CONFLICT
        ? cause.errorCode()
        : failure.errorCode();
  }

  private static RuntimeException byCategory(QueryException failure, String message) {
    return switch (codeOf(failure).category()) {
      // Most are thrown by a Params, which knows no Db; one class should catch them all.
      case REQUEST -> failure;
      case VIOLATION -> new DataIntegrityViolationException(message, failure);
      case RESULT -> new DataRetrievalFailureException(message, failure);
      case CONFLICT -> new PessimisticLockingFailureException(message, failure);
      case USAGE -> new InvalidDataAccessApiUsageException(message, failure);
      case MIGRATION -> new InvalidDataAccessResourceUsageException(message, failure);
      default -> new UncategorizedQueryException(message, failure);
    };
  }

  private static final class UncategorizedQueryException extends UncategorizedDataAccessException {
    private static final long serialVersionUID = 1L;

    UncategorizedQueryException(String message, QueryException cause) {
      super(message, cause);
    }
  }
}
