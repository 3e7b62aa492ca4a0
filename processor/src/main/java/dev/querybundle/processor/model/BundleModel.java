package dev.querybundle.processor.model;

import dev.querybundle.Bundle;
import dev.querybundle.Dialect;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.schema.SchemaScripts;
import dev.querybundle.spi.QueryIndex;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A package's bundle, without the queries that have errors.
 *
 * @param scripts the schema by dialect; empty without one
 * @param relations what the scripts add up to
 */
public record BundleModel(
    String packageName,
    List<QueryModel> queries,
    List<Declaration> declarations,
    Map<Dialect, SchemaScripts> scripts,
    Map<Dialect, List<Relation>> relations,
    @Nullable JavaClass interfaceName,
    boolean jackson) {

  /** The queries that run on the final schema; those of data steps are left out. */
  public List<QueryModel> listedQueries() {
    return queries.stream().filter(query -> query.step() == null).toList();
  }

  /** What the generated {@code Queries.BUNDLE} would be, for running without generating Java. */
  public Bundle toBundle() {
    return QueryIndex.of(listedQueries().stream().map(QueryModel::query).toList());
  }
}
