package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.Relation;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The tables and views of a schema, on each dialect. */
public final class SchemaTables {
  private final Map<Dialect, Map<String, Relation>> byName = new EnumMap<>(Dialect.class);
  private final Map<Dialect, List<Relation>> relations = new LinkedHashMap<>();

  public SchemaTables(Map<Dialect, Analyzer> analyzers) {
    analyzers.forEach((dialect, analyzer) -> relations.put(dialect, analyzer.relations()));
    relations.forEach(
        (dialect, all) -> {
          Map<String, Relation> named = new LinkedHashMap<>();
          all.forEach(relation -> named.put(relation.qualifiedName(), relation));
          byName.put(dialect, named);
        });
  }

  public Map<Dialect, List<Relation>> relations() {
    return relations;
  }

  public Set<Dialect> dialects() {
    return byName.keySet();
  }

  Collection<Relation> all(Dialect dialect) {
    return byName.getOrDefault(dialect, Map.of()).values();
  }

  Stream<Relation.Attribute> attributes(Dialect dialect) {
    return all(dialect).stream().flatMap(relation -> relation.columns().stream());
  }

  Optional<Relation> relation(Dialect dialect, String qualifiedName) {
    return Optional.ofNullable(byName.getOrDefault(dialect, Map.of()).get(qualifiedName));
  }

  Optional<Relation.Attribute> attribute(Dialect dialect, ColumnName name) {
    return relation(dialect, name.table()).stream()
        .flatMap(relation -> relation.columns().stream())
        .filter(column -> column.name().equals(name.column()))
        .findFirst();
  }

  public boolean hasName(String name) {
    return relations.values().stream()
        .flatMap(List::stream)
        .anyMatch(
            relation ->
                relation.name().equalsIgnoreCase(name)
                    || relation.columns().stream()
                        .anyMatch(column -> column.name().equalsIgnoreCase(name)));
  }

  /**
   * Whether PostgreSQL has a column of this name whose values hold others, as arrays and ranges do.
   */
  boolean hasContainerColumn(String name) {
    return attributes(Dialect.POSTGRESQL)
        .filter(column -> column.name().equalsIgnoreCase(name))
        .flatMap(column -> Stream.ofNullable(column.type()))
        .anyMatch(
            type ->
                type.name()
                    .matches(".*(\\[]|range|jsonb|hstore|ltree|tsquery|box|circle|polygon|path)"));
  }

  /** A column, then the one that it refers to, and so on along the foreign keys. */
  List<ColumnName> lineage(Dialect dialect, ColumnName column) {
    Set<ColumnName> lineage = new LinkedHashSet<>();
    Optional<ColumnName> next = Optional.of(column);
    while (next.isPresent() && lineage.add(next.get())) {
      next = referenced(dialect, next.get());
    }
    return List.copyOf(lineage);
  }

  private Optional<ColumnName> referenced(Dialect dialect, ColumnName column) {
    for (Relation.ForeignKey key :
        relation(dialect, column.table()).map(Relation::foreignKeys).orElse(List.of())) {
      int index = key.columns().indexOf(column.column());
      if (index >= 0 && index < key.referenced().size()) {
        return Optional.of(new ColumnName(key.table(), key.referenced().get(index)));
      }
    }
    return Optional.empty();
  }
}
