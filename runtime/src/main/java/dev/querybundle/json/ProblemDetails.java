package dev.querybundle.json;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.json.JsonObject;
import java.util.Map;

/**
 * A failure as an HTTP client may see it, in the form of RFC 9457. It holds no value, no SQL, no
 * name from the schema and nothing that the driver said.
 */
public final class ProblemDetails {
  /** The content type of {@link #toJson()}. */
  public static final String MEDIA_TYPE = "application/problem+json";

  private final ErrorCode code;
  private final Map<String, String> metadata;

  private ProblemDetails(ErrorCode code, Map<String, String> metadata) {
    this.code = code;
    this.metadata = metadata;
  }

  /** Describes a failed call. */
  public static ProblemDetails of(QueryException failure) {
    boolean clientsFault = failure.errorCode().category() == ErrorCode.Category.REQUEST;
    return new ProblemDetails(failure.errorCode(), clientsFault ? failure.metadata() : Map.of());
  }

  /** Describes a failure that the server found by itself, such as a body that is too large. */
  public static ProblemDetails of(ErrorCode code) {
    return new ProblemDetails(code, Map.of());
  }

  /** Returns the HTTP status. From 500 up, the failure is one for the server's log. */
  public int status() {
    return switch (code) {
      case PARAMETER_NOT_PROVIDED, PARAMETER_TYPE_MISMATCH, MALFORMED_JSON -> 400;
      case QUERY_NOT_FOUND, NO_ROW -> 404;
      case UNIQUE_VIOLATION, FOREIGN_KEY_VIOLATION, EXCLUSION_VIOLATION -> 409;
      case LIMIT_EXCEEDED -> 413;
      case NOT_NULL_VIOLATION, CHECK_VIOLATION, VALUE_OUT_OF_RANGE -> 422;
      case SERIALIZATION_FAILURE, DEADLOCK, BUSY, CANCELLED, CONNECTION_FAILED, READ_ONLY -> 503;
      case TIMEOUT -> 504;
      case DATABASE_FULL -> 507;
      default -> 500;
    };
  }

  /** Returns the reply's body. */
  public String toJson() {
    JsonObject body =
        new JsonObject()
            .with("type", "urn:querybundle:error:" + code.code())
            .with("title", code.description())
            .with("status", status())
            .with("code", code.code());
    detail("expected", "Expected ", body);
    detail("limit", "The limit is ", body);
    detail("position", "Reading stopped at character ", body);
    String parameter = metadata.get("parameter_name");
    return (parameter == null ? body : body.with("parameter", parameter)).text();
  }

  private void detail(String key, String lead, JsonObject body) {
    String fact = metadata.get(key);
    if (fact != null) {
      body.with("detail", lead + fact + ".");
    }
  }
}
