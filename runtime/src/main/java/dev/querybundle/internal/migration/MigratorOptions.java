package dev.querybundle.internal.migration;

import dev.querybundle.Bundle;
import dev.querybundle.internal.script.Placeholders;
import dev.querybundle.migration.DataStep;
import dev.querybundle.migration.Progress;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a {@code Migrator}.
 *
 * @param last the highest version to apply; null for all
 * @param ownSession whether the user vouches that the connection keeps one server session
 * @param tableLocks null to wait as long as the server lets a statement
 * @param queries those whose needs are verified; null for the whole schema
 */
public record MigratorOptions(
    Map<String, DataStep> steps,
    boolean acceptsNewer,
    @Nullable Version last,
    Duration lockTimeout,
    boolean ownSession,
    Consumer<Progress> listener,
    Placeholders placeholders,
    @Nullable TableLocks tableLocks,
    @Nullable Bundle queries) {
  /**
   * How long a statement may wait for a table's lock, and how often its transaction is tried again.
   */
  public record TableLocks(int millis, int retries) {}

  public static final MigratorOptions DEFAULT =
      new MigratorOptions(
          Map.of(),
          false,
          null,
          Duration.ofMinutes(30),
          false,
          progress -> {},
          Placeholders.NONE,
          null,
          null);

  public MigratorOptions withSteps(Map<String, DataStep> all) {
    return new MigratorOptions(
        Map.copyOf(all),
        acceptsNewer,
        last,
        lockTimeout,
        ownSession,
        listener,
        placeholders,
        tableLocks,
        queries);
  }

  public MigratorOptions acceptingNewer() {
    return new MigratorOptions(
        steps, true, last, lockTimeout, ownSession, listener, placeholders, tableLocks, queries);
  }

  public MigratorOptions upTo(Version version) {
    return new MigratorOptions(
        steps,
        acceptsNewer,
        version,
        lockTimeout,
        ownSession,
        listener,
        placeholders,
        tableLocks,
        queries);
  }

  public MigratorOptions withLockTimeout(Duration timeout) {
    return new MigratorOptions(
        steps,
        acceptsNewer,
        last,
        timeout,
        ownSession,
        listener,
        placeholders,
        tableLocks,
        queries);
  }

  public MigratorOptions assumingOwnSession() {
    return new MigratorOptions(
        steps, acceptsNewer, last, lockTimeout, true, listener, placeholders, tableLocks, queries);
  }

  public MigratorOptions withListener(Consumer<Progress> onProgress) {
    return new MigratorOptions(
        steps,
        acceptsNewer,
        last,
        lockTimeout,
        ownSession,
        onProgress,
        placeholders,
        tableLocks,
        queries);
  }

  public MigratorOptions withPlaceholders(Map<String, String> values) {
    return new MigratorOptions(
        steps,
        acceptsNewer,
        last,
        lockTimeout,
        ownSession,
        listener,
        placeholders.with(values),
        tableLocks,
        queries);
  }

  public MigratorOptions withTableLocks(TableLocks limit) {
    return new MigratorOptions(
        steps, acceptsNewer, last, lockTimeout, ownSession, listener, placeholders, limit, queries);
  }

  public MigratorOptions forQueries(Bundle bundle) {
    return new MigratorOptions(
        steps,
        acceptsNewer,
        last,
        lockTimeout,
        ownSession,
        listener,
        placeholders,
        tableLocks,
        bundle);
  }
}
