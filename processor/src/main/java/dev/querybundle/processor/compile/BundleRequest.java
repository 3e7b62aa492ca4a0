package dev.querybundle.processor.compile;

import dev.querybundle.Dialect;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.Place;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a {@code QueryBundle} annotation asks for.
 *
 * @param schema empty for none
 * @param roots the folders that paths are relative to, in the order in which they are tried
 * @param place the annotation, for errors in it
 */
public record BundleRequest(
    String packageName,
    List<String> paths,
    String schema,
    List<Dialect> dialects,
    List<Path> roots,
    Place place) {
  public BundleRequest {
    dialects = dialects.stream().distinct().toList();
  }

  /** The bundles' paths, and the schema's for each dialect. */
  public static List<String> allPaths(List<String> paths, String schema, List<Dialect> dialects) {
    Stream<String> schemas = dialects.stream().map(dialect -> Located.forDialect(schema, dialect));
    return schema.isEmpty() ? paths : Stream.concat(paths.stream(), schemas).toList();
  }
}
