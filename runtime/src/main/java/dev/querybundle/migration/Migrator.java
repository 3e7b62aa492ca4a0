package dev.querybundle.migration;

import dev.querybundle.Bundle;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.migration.Applier;
import dev.querybundle.internal.migration.HistoryEdits;
import dev.querybundle.internal.migration.Inspection;
import dev.querybundle.internal.migration.MigrationTarget;
import dev.querybundle.internal.migration.MigratorOptions;
import dev.querybundle.internal.migration.Reverter;
import dev.querybundle.internal.migration.Version;
import dev.querybundle.internal.run.DefaultDb;
import dev.querybundle.spi.SchemaDefinition;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Applies a schema's migrations to a database. An application gets one from its generated {@code
 * Schema.migrator()}. Immutable and thread-safe; any number of processes may migrate at once.
 *
 * <p>Failures are {@link QueryException}s. A script's is error 4000. The later codes, but for 4060,
 * are refusals, made before anything has changed; though behind a pooler, a script that turns out
 * to need several transactions is refused only when it is reached.
 */
public final class Migrator {
  private final List<SchemaDefinition> definitions;
  private final MigratorOptions options;

  private Migrator(List<SchemaDefinition> definitions, MigratorOptions options) {
    this.definitions = definitions;
    this.options = options;
  }

  /** Returns a migrator for a schema, given once for each dialect. Generated code calls this. */
  public static Migrator of(SchemaDefinition... definitions) {
    return new Migrator(List.of(definitions), MigratorOptions.DEFAULT);
  }

  /**
   * Returns a migrator that runs this code where a script says {@code -- querybundle:step name}.
   * Generated code calls this for each method of {@code Schema.Steps}.
   */
  public Migrator step(String name, DataStep step) {
    Map<String, DataStep> steps = new HashMap<>(options.steps());
    steps.put(name, step);
    return new Migrator(definitions, options.withSteps(steps));
  }

  /**
   * Returns a migrator for rolling deploys: {@link #migrate} accepts, and leaves as it is, a
   * database that a later release has migrated, if {@link #verify} finds that it still fits.
   */
  public Migrator acceptingNewer() {
    return new Migrator(definitions, options.acceptingNewer());
  }

  /**
   * Returns a migrator whose {@link #verify}, and so {@link #acceptingNewer}, passes over changes
   * to tables and columns that none of these queries needs, such as {@code Queries.BUNDLE}.
   */
  public Migrator forQueries(Bundle queries) {
    return new Migrator(definitions, options.forQueries(Objects.requireNonNull(queries)));
  }

  /**
   * Returns a migrator whose statements wait only this long for a lock on PostgreSQL, since every
   * later query waits behind them. Their transaction is then undone and, after a pause, run again,
   * up to so many times.
   */
  public Migrator tableLockTimeout(Duration timeout, int retries) {
    long millis = TimeUnit.MILLISECONDS.convert(timeout);
    if (millis < 1 || millis > Integer.MAX_VALUE || retries < 0) {
      throw new QueryException(
          ErrorCode.INVALID_OPTIONS,
          "a lock timeout is from 1 ms to 24 days, and retries are 0 or more");
    }
    return new Migrator(
        definitions, options.withTableLocks(new MigratorOptions.TableLocks((int) millis, retries)));
  }

  /**
   * Returns a migrator that puts these values for <code>${name}</code> in scripts, in place of
   * those that the build was given. A value becomes SQL as it stands, so it must never be a user's
   * input.
   */
  public Migrator placeholders(Map<String, String> values) {
    return new Migrator(definitions, options.withPlaceholders(values));
  }

  /** Returns a migrator that applies nothing past this version. */
  public Migrator upTo(String version) {
    return new Migrator(definitions, options.upTo(parse(version)));
  }

  /** Returns a migrator that waits this long for its turn, not 30 minutes, before error 3220. */
  public Migrator lockTimeout(Duration timeout) {
    return new Migrator(definitions, options.withLockTimeout(timeout));
  }

  /**
   * Returns a migrator that trusts a proxy in front of PostgreSQL to keep one server session for
   * the connection, as PgBouncer's session mode does and its transaction mode does not. Without
   * this, a migration that needs more than one transaction is refused behind any pooler.
   */
  public Migrator assumingOwnSession() {
    return new Migrator(definitions, options.assumingOwnSession());
  }

  /** Returns a migrator that reports what it does, on the calling thread. */
  public Migrator onProgress(Consumer<Progress> listener) {
    return new Migrator(definitions, options.withListener(listener));
  }

  /** Applies what is pending, and returns the migrations that this call applied. */
  public List<MigrationStatus> migrate(Db db) {
    return on(db, Applier::migrate);
  }

  /** Compares the database with what was compiled. It only reads, so Flyway may stay in charge. */
  public Verification verify(Db db) {
    return on(db, Inspection::verify);
  }

  /** Returns where each migration stands, in the order in which they run. It only reads. */
  public List<MigrationStatus> status(Db db) {
    return on(db, Inspection::status);
  }

  /** Undoes up to this many of the latest migrations, and returns them, newest first. */
  public List<MigrationStatus> revert(Db db, int count) {
    return on(db, target -> Reverter.revert(target, requireCount(count), false));
  }

  /** Undoes up to this many of the latest migrations, applies them again, and returns what ran. */
  public List<MigrationStatus> redo(Db db, int count) {
    List<MigrationStatus> reverted =
        on(db, target -> Reverter.revert(target, requireCount(count), true));
    return reverted.isEmpty() ? reverted : upTo(reverted.get(0).version()).migrate(db);
  }

  /**
   * Records, without running them, that a database with no history has the migrations up to this
   * version. Returns those that it recorded: none if that has been done before. Version 0 starts an
   * empty history, beside tables that no migration made.
   */
  public List<MigrationStatus> baseline(Db db, String version) {
    Version parsed = parse(version);
    return on(db, target -> HistoryEdits.baseline(target, parsed));
  }

  /**
   * Copies another tool's history into ours, leaving that as it is. Returns the migrations that it
   * recorded: none if that has been done before, or if the database is empty.
   */
  public List<MigrationStatus> takeOver(Db db) {
    return on(db, HistoryEdits::takeOver);
  }

  /**
   * Answers error 4060, so that the next {@link #migrate} or {@link #revert} can go on. Returns the
   * migration that was interrupted; empty if there was none.
   */
  public List<MigrationStatus> repair(Db db, Repair repair) {
    return on(db, target -> HistoryEdits.repair(target, repair));
  }

  private <T> T on(Db db, MigrationTarget.Operation<T> operation) {
    Db own = DefaultDb.from(db);
    SchemaDefinition schema = definitionFor(own.dialect());
    return own.withConnection(
        connection -> MigrationTarget.run(connection, schema, options, operation));
  }

  private SchemaDefinition definitionFor(Dialect dialect) {
    return definitions.stream()
        .filter(definition -> definition.dialect() == dialect)
        .findFirst()
        .orElseThrow(
            () ->
                new QueryException(
                    ErrorCode.WRONG_DIALECT,
                    "the schema was not compiled for "
                        + dialect.key()
                        + "; add that dialect to @QueryBundle"));
  }

  private static Version parse(String version) {
    return Version.parse(version)
        .orElseThrow(
            () ->
                new QueryException(
                    ErrorCode.INVALID_OPTIONS,
                    "\""
                        + version
                        + "\" is not a version; write one like 3, 1.2 or 2024-05-01-093000"));
  }

  private static int requireCount(int count) {
    if (count < 0) {
      throw new QueryException(ErrorCode.INVALID_OPTIONS, "cannot revert " + count + " migrations");
    }
    return count;
  }
}
