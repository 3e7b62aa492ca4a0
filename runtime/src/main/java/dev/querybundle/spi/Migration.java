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
 * @param rules what the tool that it was written for does with it
 */
public record Migration(
    Role role,
    String version,
    String description,
    String script,
    String checksum,
    Supplier<String> up,
    @Nullable Supplier<String> down,
    boolean transactional,
    Rules rules) {

  /** Makes a migration with no special rules. */
  public Migration(
      Role role,
      String version,
      String description,
      String script,
      String checksum,
      Supplier<String> up,
      @Nullable Supplier<String> down,
      boolean transactional) {
    this(role, version, description, script, checksum, up, down, transactional, Rules.NONE);
  }

  /**
   * How a migration is ordered and run.
   *
   * @param sortKey the version by which it is ordered; empty for its own
   * @param condition as Flyway's {@code shouldExecute}; empty if it always runs
   * @param utc whether it runs with UTC as the session's time zone
   * @param placeholders whether each <code>${name}</code> in it is replaced
   */
  public record Rules(String sortKey, String condition, boolean utc, boolean placeholders) {
    /** Those of most migrations. */
    public static final Rules NONE = new Rules("", "", false, false);
  }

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
    return new Migration(
        role, version, description, script, checksum, up, undo, transactional, rules);
  }

  /** Returns this migration, to be run statement by statement. */
  public Migration outsideTransaction() {
    return new Migration(role, version, description, script, checksum, up, down, false, rules);
  }

  /** Returns this migration, to be ordered as if it had this version. */
  public Migration sortedAs(String key) {
    return with(new Rules(key, rules.condition, rules.utc, rules.placeholders));
  }

  /** Returns this migration, to be passed over where this expression is false. */
  public Migration onlyIf(String condition) {
    return with(new Rules(rules.sortKey, condition, rules.utc, rules.placeholders));
  }

  /** Returns this migration, to be run in UTC. */
  public Migration inUtc() {
    return with(new Rules(rules.sortKey, rules.condition, true, rules.placeholders));
  }

  /** Returns this migration, to have its placeholders replaced. */
  public Migration withPlaceholders() {
    return with(new Rules(rules.sortKey, rules.condition, rules.utc, true));
  }

  private Migration with(Rules other) {
    return new Migration(
        role, version, description, script, checksum, up, down, transactional, other);
  }
}
