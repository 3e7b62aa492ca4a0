package dev.querybundle.spring.boot;

import dev.querybundle.Db;
import dev.querybundle.migration.Verification;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * Whether the application's queries can run, in terms that both versions of Boot can show.
 *
 * @param details the dialect, and the differences if there are any
 */
record DatabaseHealth(boolean up, Map<String, Object> details) {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** Throws if the database does not answer. The schema counts where start-up has seen to it. */
  static DatabaseHealth check(Schemas schemas, QueryBundleProperties properties) {
    Db db = schemas.db().withTimeout(PATIENCE);
    boolean answers = db.withConnection(connection -> connection.isValid(0));
    List<String> differences =
        properties.schema() == QueryBundleProperties.SchemaAction.NONE
            ? List.of()
            : schemas.verify(db, /* onlyNeeds= */ true).stream()
                .flatMap(verification -> verification.differences().stream())
                .map(Verification.Difference::message)
                .distinct()
                .toList();
    String dialect = db.dialect().key();
    return differences.isEmpty()
        ? new DatabaseHealth(answers, Map.of("dialect", dialect))
        : new DatabaseHealth(false, Map.of("dialect", dialect, "differences", differences));
  }
}
