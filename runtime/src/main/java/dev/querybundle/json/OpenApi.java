package dev.querybundle.json;

import dev.querybundle.Bundle;
import dev.querybundle.internal.json.OpenApiDocument;

/**
 * Describes a bundle as {@link WebApi} serves it, in OpenAPI 3.1: one {@code POST} for each query,
 * with its parameters' constraints, its rows and its errors, and none of its SQL. Immutable.
 */
public final class OpenApi {
  private final Bundle bundle;
  private final String title;
  private final String version;
  private final String basePath;

  private OpenApi(Bundle bundle, String title, String version, String basePath) {
    this.bundle = bundle;
    this.title = title;
    this.version = version;
    this.basePath = basePath;
  }

  /** Describes every query of the bundle, under the title "Queries" and the version "1". */
  public static OpenApi of(Bundle bundle) {
    return new OpenApi(bundle, "Queries", "1", "");
  }

  /** Returns a description with this title. */
  public OpenApi title(String title) {
    return new OpenApi(bundle, title, version, basePath);
  }

  /** Returns a description with this version of the API. */
  public OpenApi version(String version) {
    return new OpenApi(bundle, title, version, basePath);
  }

  /** Returns a description whose queries lie under a path such as {@code /api}, not at the root. */
  public OpenApi basePath(String path) {
    String inner = path.replaceAll("^/+|/+$", "");
    return new OpenApi(bundle, title, version, inner.isEmpty() ? "" : "/" + inner);
  }

  /** Returns the document as JSON text. */
  public String toJson() {
    return OpenApiDocument.of(bundle, title, version, basePath);
  }
}
