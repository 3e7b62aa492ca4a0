package dev.querybundle.spi;

import dev.querybundle.Dialect;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A schema as it was compiled for one dialect.
 *
 * @param migrations in version order, then the repeatable ones in order of description
 * @param tables the tables and views that the migrations add up to
 * @param placeholders the values that the build was given
 * @param tools those that may manage the schema, by its layout, besides Flyway and Diesel
 * @param assumed the bare names, in lower case, of the tables and views that something else creates
 */
public record SchemaDefinition(
    Dialect dialect,
    List<Migration> migrations,
    Supplier<List<Table>> tables,
    Map<String, String> placeholders,
    List<String> tools,
    List<String> assumed) {
  /** Copies the collections. */
  public SchemaDefinition {
    migrations = List.copyOf(migrations);
    placeholders = Map.copyOf(placeholders);
    tools = List.copyOf(tools);
    assumed = List.copyOf(assumed);
  }

  /** Makes a schema of migrations alone. */
  public SchemaDefinition(
      Dialect dialect, List<Migration> migrations, Supplier<List<Table>> tables) {
    this(dialect, migrations, tables, Map.of(), List.of(), List.of());
  }

  /** Returns this schema with a value for a placeholder. */
  public SchemaDefinition placeholder(String name, String value) {
    Map<String, String> all = new HashMap<>(placeholders);
    all.put(name, value);
    return new SchemaDefinition(dialect, migrations, tables, all, tools, assumed);
  }

  /** Returns this schema as one that these tools may manage. */
  public SchemaDefinition writtenFor(String... names) {
    return new SchemaDefinition(dialect, migrations, tables, placeholders, List.of(names), assumed);
  }

  /** Returns this schema as one in which something else creates these tables. */
  public SchemaDefinition assuming(String... names) {
    return new SchemaDefinition(dialect, migrations, tables, placeholders, tools, List.of(names));
  }

  /** Returns this schema with other migrations. */
  public SchemaDefinition withMigrations(List<Migration> others) {
    return new SchemaDefinition(dialect, others, tables, placeholders, tools, assumed);
  }
}
