package dev.querybundle.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Type;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProblemDetailsTest {
  @ParameterizedTest
  @CsvSource({
    "QUERY_NOT_FOUND, 404",
    "PARAMETER_NOT_PROVIDED, 400",
    "MALFORMED_JSON, 400",
    "LIMIT_EXCEEDED, 413",
    "UNIQUE_VIOLATION, 409",
    "CHECK_VIOLATION, 422",
    "BUSY, 503",
    "TIMEOUT, 504",
    "COMMIT_UNKNOWN, 500",
    "COLUMN_MISMATCH, 500"
  })
  void aCodeHasItsStatus(ErrorCode code, int status) {
    assertThat(ProblemDetails.of(code).status()).isEqualTo(status);
  }

  @Test
  void aBrokenConstraintNamesTheRuleAndNotTheValue() {
    Parameter word = Parameter.value("q", "word", Type.STRING).range("1", "3");
    QueryException failure =
        catchThrowableOfType(QueryException.class, () -> word.check("hunter2"));
    assertThat(ProblemDetails.of(failure).toJson())
        .isEqualTo(
            """
            {"type":"urn:querybundle:error:2020",\
            "title":"A parameter has the wrong type or breaks a constraint.","status":400,\
            "code":2020,"detail":"Expected a string of 1 to 3 characters.","parameter":"word"}\
            """);
  }

  @Test
  void noCodeShowsTheMessageTheCauseOrTheSchema() {
    Map<String, String> metadata =
        Map.of("got", "secret", "table", "secret", "column", "secret", "query_name", "secret");
    for (ErrorCode code : ErrorCode.values()) {
      QueryException failure =
          new QueryException(code, "secret", metadata, new Exception("secret"));
      assertThat(ProblemDetails.of(failure).toJson()).doesNotContain("secret");
    }
  }
}
