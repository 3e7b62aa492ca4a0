package dev.querybundle.internal.migration;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.migration.MigrationStatus;
import dev.querybundle.migration.Progress;
import dev.querybundle.migration.Verification;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The implementations of the migrator's public result interfaces. As public records they could
 * never gain a component.
 */
final class Reports {
  private Reports() {}

  record Status(
      String version, String description, String script, State state, @Nullable Instant appliedAt)
      implements MigrationStatus {}

  record Step(Phase phase, String script, int done, int total) implements Progress {}

  record Misfit(Verification.Kind kind, String subject, String message)
      implements Verification.Difference {}

  record Verdict(List<Difference> differences) implements Verification {
    @Override
    public boolean fits() {
      return differences.isEmpty();
    }

    @Override
    public void requireFit() {
      if (!fits()) {
        throw new QueryException(ErrorCode.SCHEMA_MISMATCH, toString());
      }
    }

    @Override
    public String toString() {
      return fits()
          ? "the database fits the compiled schema"
          : differences.stream()
              .map(Difference::message)
              .collect(
                  Collectors.joining(
                      "\n  ", "the database does not fit the compiled schema:\n  ", ""));
    }
  }
}
