package dev.querybundle.internal.migration;

import dev.querybundle.migration.DataStep;
import dev.querybundle.migration.Progress;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the user chose.
 *
 * @param last the highest version to apply; null for all
 * @param ownSession whether the user vouches that the connection keeps one server session
 */
public record Options(
    Map<String, DataStep> steps,
    boolean acceptsNewer,
    @Nullable Version last,
    Duration lockTimeout,
    boolean ownSession,
    Consumer<Progress> listener) {
  public static final Options DEFAULT =
      new Options(Map.of(), false, null, Duration.ofMinutes(30), false, progress -> {});

  public Options withSteps(Map<String, DataStep> all) {
    return new Options(Map.copyOf(all), acceptsNewer, last, lockTimeout, ownSession, listener);
  }

  public Options acceptingNewer() {
    return new Options(steps, true, last, lockTimeout, ownSession, listener);
  }

  public Options upTo(Version version) {
    return new Options(steps, acceptsNewer, version, lockTimeout, ownSession, listener);
  }

  public Options withLockTimeout(Duration timeout) {
    return new Options(steps, acceptsNewer, last, timeout, ownSession, listener);
  }

  public Options assumingOwnSession() {
    return new Options(steps, acceptsNewer, last, lockTimeout, true, listener);
  }

  public Options withListener(Consumer<Progress> onProgress) {
    return new Options(steps, acceptsNewer, last, lockTimeout, ownSession, onProgress);
  }
}
