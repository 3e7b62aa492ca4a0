package dev.querybundle.spring;

import dev.querybundle.migration.Migrator;

/** A bean that sets the options of the migrator which the starter runs at start-up. */
@FunctionalInterface
public interface MigratorCustomizer {
  /** Returns the migrator to use, such as {@code migrator.acceptingNewer()}. */
  Migrator customize(Migrator migrator);
}
