package dev.querybundle.internal.json;

import dev.querybundle.Bundle;
import dev.querybundle.internal.jdbc.RenderedStatement;
import dev.querybundle.spi.Query;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;

/** Builds the OpenAPI 3.1 description of a bundle: one POST for each query. */
public final class OpenApiDocument {
  /** The only member of the reply to a query that returns no rows. */
  static final String ROWS_AFFECTED = "rowsAffected";

  private static final String JSON = "application/json";

  private OpenApiDocument() {}

  /**
   * The document as text.
   *
   * @param basePath empty, or a path with a leading and no trailing slash
   */
  public static String of(Bundle bundle, String title, String version, String basePath) {
    JsonObject paths = new JsonObject();
    for (String name : bundle.names()) {
      paths.with(basePath + "/" + segment(name), one("post", operation(bundle.query(name))));
    }
    return new JsonObject()
        .with("openapi", "3.1.0")
        .with("info", one("title", title).with("version", version))
        .with("paths", paths)
        .with("components", one("schemas", one("Problem", problemSchema())))
        .text();
  }

  /** A name as one segment of a path, where braces would make a template and a slash two. */
  private static String segment(String name) {
    String encoded = URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20");
    return name.equals(".") || name.equals("..") ? encoded.replace(".", "%2E") : encoded;
  }

  private static JsonObject operation(Query query) {
    JsonObject operation = one("operationId", query.name());
    String description = query.description().strip();
    if (!description.isEmpty()) {
      operation.with("summary", description.lines().findFirst().orElseThrow());
    }
    if (description.lines().count() > 1) {
      operation.with("description", description);
    }
    Query called = Objects.requireNonNullElse(query.page(), query);
    if (!called.parameters().isEmpty()) {
      boolean required = called.parameters().stream().anyMatch(JsonParameters::isRequired);
      JsonObject content = content(JSON, JsonSchemas.parameters(called));
      operation.with("requestBody", one("required", required).with("content", content));
    }
    JsonObject responses =
        one("200", success(query))
            .with(
                "400", problem("The body is malformed, or a parameter is missing or not allowed."))
            .with("413", problem("The body is past a limit."));
    if (mayWrite(query)) {
      responses
          .with("409", problem("A key is already taken, or a row refers to one that is missing."))
          .with("422", problem("A row breaks a NOT NULL or CHECK constraint."));
    }
    responses
        .with("503", problem("The database is busy or out of reach; trying again may help."))
        .with("default", problem("Any other failure."));
    return operation.with("responses", responses);
  }

  private static boolean mayWrite(Query query) {
    return query.plans().stream()
        .flatMap(plan -> plan.statements().stream())
        .anyMatch(each -> !RenderedStatement.onlyReads(each.effect()));
  }

  private static JsonObject success(Query query) {
    JsonObject count = JsonSchemas.typed("integer").with("format", "int64");
    if (query.page() != null) {
      return response(
          "A page of the rows.",
          JSON,
          JsonSchemas.allRequired(one("rows", JsonSchemas.rows(query)).with("total", count)));
    }
    if (query.returnsRows()) {
      return response("The rows.", JSON, JsonSchemas.rows(query));
    }
    return response("The query ran.", JSON, JsonSchemas.allRequired(one(ROWS_AFFECTED, count)));
  }

  private static JsonObject problem(String description) {
    return response(
        description, "application/problem+json", one("$ref", "#/components/schemas/Problem"));
  }

  private static JsonObject problemSchema() {
    JsonObject properties =
        new JsonObject()
            .with("type", member("string", "Names the error code.").with("format", "uri"))
            .with("title", member("string", "What the error code means."))
            .with("status", member("integer", "The HTTP status."))
            .with("code", member("integer", "The error code, which never changes its meaning."))
            .with("detail", member("string", "What is wrong with the request."))
            .with("parameter", member("string", "The parameter at fault."));
    return JsonSchemas.object(properties, List.of("type", "title", "status", "code"))
        .with("description", "Problem details, as in RFC 9457.");
  }

  private static JsonObject member(String type, String description) {
    return JsonSchemas.typed(type).with("description", description);
  }

  private static JsonObject response(String description, String mediaType, JsonObject schema) {
    return one("description", description).with("content", content(mediaType, schema));
  }

  private static JsonObject content(String mediaType, JsonObject schema) {
    return one(mediaType, one("schema", schema));
  }

  private static JsonObject one(String key, Object value) {
    return new JsonObject().with(key, value);
  }
}
