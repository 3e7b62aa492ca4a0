package dev.querybundle.spi;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One script of a schema. Its text is loaded only when it is needed.
 *
 * @param version numbers joined by dots; empty for a repeatable script
 * @param script the file's path inside the schema's folder, for messages
 * @param checksum of the text, whatever its line ends
 * @param down the script that undoes it, if there is one
 * @param transactional false if its author asked that it run outside a transaction
 */
public record Migration(
    Role role,
    String version,
    String description,
    String script,
    String checksum,
    Supplier<String> up,
    @Nullable Supplier<String> down,
    boolean transactional) {
  /** When a script runs. */
  public enum Role {
    /** Once, in version order. */
    VERSIONED,
    /** On an empty database only, in place of every version up to its own. */
    BASELINE,
    /** After the versioned ones, whenever its text has changed. */
    REPEATABLE
  }

  /** Returns a script that runs once. */
  public static Migration versioned(
      String version, String description, String script, String checksum, Supplier<String> up) {
    return new Migration(Role.VERSIONED, version, description, script, checksum, up, null, true);
  }

  /** Returns a script that stands for every version up to its own. */
  public static Migration baseline(
      String version, String description, String script, String checksum, Supplier<String> up) {
    return new Migration(Role.BASELINE, version, description, script, checksum, up, null, true);
  }

  /** Returns a script that runs whenever it has changed. */
  public static Migration repeatable(
      String description, String script, String checksum, Supplier<String> up) {
    return new Migration(Role.REPEATABLE, "", description, script, checksum, up, null, true);
  }

  /** Returns this migration with a script that undoes it. */
  public Migration undoneBy(Supplier<String> undo) {
    return new Migration(role, version, description, script, checksum, up, undo, transactional);
  }

  /** Returns this migration, to be run statement by statement. */
  public Migration outsideTransaction() {
    return new Migration(role, version, description, script, checksum, up, down, false);
  }
}
