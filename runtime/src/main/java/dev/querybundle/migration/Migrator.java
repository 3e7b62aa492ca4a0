package dev.querybundle.migration;

import dev.querybundle.Db;
import dev.querybundle.spi.SchemaDefinition;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** Applies a schema's migrations to a database. Immutable and thread-safe. */
public final class Migrator {
  private Migrator() {}

  /** Returns a migrator for a schema, given once for each dialect. */
  public static Migrator of(SchemaDefinition... definitions) {
    return new Migrator();
  }

  /** Returns a migrator that runs this code at the named step. */
  public Migrator step(String name, DataStep step) {
    return this;
  }

  /** Returns a migrator that accepts a newer database if it still fits. */
  public Migrator acceptingNewer() {
    return this;
  }

  /** Returns a migrator that applies nothing past this version. */
  public Migrator upTo(String version) {
    return this;
  }

  /** Returns a migrator that waits this long for another one. */
  public Migrator lockTimeout(Duration timeout) {
    return this;
  }

  /** Returns a migrator that reports what it does. */
  public Migrator onProgress(Consumer<Progress> listener) {
    return this;
  }

  /** Applies what is pending, and returns what it applied. */
  public List<MigrationStatus> migrate(Db db) {
    throw unwritten();
  }

  /** Compares the database with what was compiled. */
  public Verification verify(Db db) {
    throw unwritten();
  }

  /** Returns where each migration stands. */
  public List<MigrationStatus> status(Db db) {
    throw unwritten();
  }

  /** Undoes the latest migrations, newest first, and returns them. */
  public List<MigrationStatus> revert(Db db, int count) {
    throw unwritten();
  }

  /** Undoes the latest migrations and applies them again, and returns them. */
  public List<MigrationStatus> redo(Db db, int count) {
    throw unwritten();
  }

  /** Records that a database with no history is at this version, and returns what it recorded. */
  public List<MigrationStatus> baseline(Db db, String version) {
    throw unwritten();
  }

  /** Copies Flyway's or Diesel's history into ours, and returns what it recorded. */
  public List<MigrationStatus> takeOver(Db db) {
    throw unwritten();
  }

  /** Settles an interrupted migration, and returns it; empty if there was none. */
  public List<MigrationStatus> repair(Db db, Repair repair) {
    throw unwritten();
  }

  private static UnsupportedOperationException unwritten() {
    return new UnsupportedOperationException("the migrator is not written yet");
  }
}
