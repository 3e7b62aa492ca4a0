package dev.querybundle.processor.model;

import dev.querybundle.Bundle;
import dev.querybundle.Dialect;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.schema.SchemaScripts;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.QueryIndex;
import dev.querybundle.spi.Table;
import dev.querybundle.spi.Type;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A package's bundle, without the queries that have errors.
 *
 * @param scripts the schema by dialect; empty without one
 * @param relations what the scripts add up to
 * @param unknown the setting {@code $unknown}
 */
public record BundleModel(
    String packageName,
    List<QueryModel> queries,
    List<Declaration> declarations,
    Map<Dialect, SchemaScripts> scripts,
    Map<Dialect, List<Relation>> relations,
    @Nullable JavaClass interfaceName,
    boolean jackson,
    boolean unknown) {

  /** The queries that run on the final schema; those of data steps are left out. */
  public List<QueryModel> listedQueries() {
    return queries.stream().filter(query -> query.step() == null).toList();
  }

  /** What the generated {@code Queries.BUNDLE} would be, for running without generating Java. */
  public Bundle toBundle() {
    return QueryIndex.of(listedQueries().stream().map(QueryModel::query).toList());
  }

  /** What {@code verify} expects. An enum may gain labels if every query can read them. */
  public Map<Dialect, List<Table>> tables() {
    Map<Dialect, List<Table>> tables = new EnumMap<>(Dialect.class);
    relations.forEach(
        (dialect, all) -> tables.put(dialect, all.stream().map(this::expected).toList()));
    return tables;
  }

  private Table expected(Relation relation) {
    Table table = relation.toTable();
    return new Table(
        table.schema(),
        table.name(),
        table.view(),
        table.fields().stream()
            .map(field -> mayGain(field.labels()) ? field.orLater() : field)
            .toList());
  }

  private boolean mayGain(List<String> labels) {
    if (labels.isEmpty()) {
      return false;
    }
    List<Type> read =
        listedQueries().stream()
            .flatMap(query -> scalars(query.query().columns()))
            .filter(type -> type.labels().equals(labels))
            .toList();
    return read.isEmpty() ? unknown : read.stream().allMatch(Type::open);
  }

  private static Stream<Type> scalars(List<Column> columns) {
    return columns.stream()
        .map(column -> column.type().scalar())
        .flatMap(type -> type.shape() == null ? Stream.of(type) : scalars(type.shape().members()));
  }
}
