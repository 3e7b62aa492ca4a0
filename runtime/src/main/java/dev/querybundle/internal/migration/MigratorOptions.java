package dev.querybundle.internal.migration;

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
 */
public record MigratorOptions(
    Map<String, DataStep> steps,
    boolean acceptsNewer,
    @Nullable Version last,
    Duration lockTimeout,
    boolean ownSession,
    Consumer<Progress> listener,
    Placeholders placeholders) {
  public static final MigratorOptions DEFAULT =
      new MigratorOptions(
          Map.of(), false, null, Duration.ofMinutes(30), false, progress -> {}, Placeholders.NONE);

  public MigratorOptions withSteps(Map<String, DataStep> all) {
    return new MigratorOptions(
        Map.copyOf(all), acceptsNewer, last, lockTimeout, ownSession, listener, placeholders);
  }

  public MigratorOptions acceptingNewer() {
    return new MigratorOptions(steps, true, last, lockTimeout, ownSession, listener, placeholders);
  }

  public MigratorOptions upTo(Version version) {
    return new MigratorOptions(
        steps, acceptsNewer, version, lockTimeout, ownSession, listener, placeholders);
  }

  public MigratorOptions withLockTimeout(Duration timeout) {
    return new MigratorOptions(
        steps, acceptsNewer, last, timeout, ownSession, listener, placeholders);
  }

  public MigratorOptions assumingOwnSession() {
    return new MigratorOptions(
        steps, acceptsNewer, last, lockTimeout, true, listener, placeholders);
  }

  public MigratorOptions withListener(Consumer<Progress> onProgress) {
    return new MigratorOptions(
        steps, acceptsNewer, last, lockTimeout, ownSession, onProgress, placeholders);
  }

  public MigratorOptions withPlaceholders(Map<String, String> values) {
    return new MigratorOptions(
        steps, acceptsNewer, last, lockTimeout, ownSession, listener, placeholders.with(values));
  }
}
