package dev.querybundle.processor.compile;

import dev.querybundle.Dialect;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.schema.SchemaSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a {@code QueryBundle} annotation asks for.
 *
 * @param roots the folders that paths are relative to, in the order in which they are tried
 * @param place the annotation, for errors in it
 * @param cache the file that keeps PostgreSQL's answers from build to build, if any
 */
public record BundleRequest(
    String packageName,
    List<String> paths,
    SchemaSettings schema,
    List<Dialect> dialects,
    List<Path> roots,
    Place place,
    @Nullable Path cache) {

  public BundleRequest {
    dialects = dialects.stream().distinct().toList();
  }

  /** A request that keeps no answers. */
  public BundleRequest(
      String packageName,
      List<String> paths,
      SchemaSettings schema,
      List<Dialect> dialects,
      List<Path> roots,
      Place place) {
    this(packageName, paths, schema, dialects, roots, place, null);
  }

  /** The name of the saved analysis, which lies beside the first bundle file. */
  public String analysisName() {
    return packageName + ".analysis.json";
  }

  /** The bundles' paths, and the schema's for each dialect. */
  public static List<String> allPaths(
      List<String> paths, SchemaSettings schema, List<Dialect> dialects, List<Path> roots) {
    List<String> all = new ArrayList<>(paths);
    for (Dialect dialect : dialects) {
      all.addAll(schema.locations(dialect, roots));
      all.addAll(schema.assumed(dialect));
    }
    return all;
  }
}
