package dev.querybundle.spi;

import dev.querybundle.Dialect;
import java.util.List;
import java.util.function.Supplier;

/**
 * A schema as it was compiled for one dialect.
 *
 * @param migrations in version order, then the repeatable ones in order of description
 * @param tables the tables and views that the migrations add up to
 */
public record SchemaDefinition(
    Dialect dialect, List<Migration> migrations, Supplier<List<Table>> tables) {
  /** Copies the list. */
  public SchemaDefinition {
    migrations = List.copyOf(migrations);
  }
}
