package dev.querybundle.processor.compile;

import dev.querybundle.Dialect;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.schema.SchemaSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * What a {@code QueryBundle} annotation asks for.
 *
 * @param roots the folders that paths are relative to, in the order in which they are tried
 * @param place the annotation, for errors in it
 */
public record BundleRequest(
    String packageName,
    List<String> paths,
    SchemaSettings schema,
    List<Dialect> dialects,
    List<Path> roots,
    Place place) {

  public BundleRequest {
    dialects = dialects.stream().distinct().toList();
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
