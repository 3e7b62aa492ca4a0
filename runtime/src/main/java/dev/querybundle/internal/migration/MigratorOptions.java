package dev.querybundle.internal.migration;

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
 */
public record MigratorOptions(
    Map<String, DataStep> steps,
    boolean acceptsNewer,
    @Nullable Version last,
    Duration lockTimeout,
    boolean ownSession,
    Consumer<Progress> listener) {
  public static final MigratorOptions DEFAULT =
      new MigratorOptions(Map.of(), false, null, Duration.ofMinutes(30), false, progress -> {});

  public MigratorOptions withSteps(Map<String, DataStep> all) {
    return new MigratorOptions(
        Map.copyOf(all), acceptsNewer, last, lockTimeout, ownSession, listener);
  }

  public MigratorOptions acceptingNewer() {
    return new MigratorOptions(steps, true, last, lockTimeout, ownSession, listener);
  }

  public MigratorOptions upTo(Version version) {
    return new MigratorOptions(steps, acceptsNewer, version, lockTimeout, ownSession, listener);
  }

  public MigratorOptions withLockTimeout(Duration timeout) {
    return new MigratorOptions(steps, acceptsNewer, last, timeout, ownSession, listener);
  }

  public MigratorOptions assumingOwnSession() {
    return new MigratorOptions(steps, acceptsNewer, last, lockTimeout, true, listener);
  }

  public MigratorOptions withListener(Consumer<Progress> onProgress) {
    return new MigratorOptions(steps, acceptsNewer, last, lockTimeout, ownSession, onProgress);
  }
}
