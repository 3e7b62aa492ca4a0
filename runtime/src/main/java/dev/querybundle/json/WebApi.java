package dev.querybundle.json;

import dev.querybundle.Bundle;
import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.json.JsonQueries;
import dev.querybundle.internal.jsontext.JsonInput;
import dev.querybundle.spi.Parameter;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;

/**
 * The part of a web server that does not depend on its HTTP library: the queries that clients may
 * run, their replies and their description. {@link ProblemDetails} words the failures. Thread-safe.
 *
 * <p>It decides nothing about who may call: whoever reaches a query chooses all its parameters.
 */
public final class WebApi {
  private final Bundle exposed;
  private final JsonQueries queries;

  private WebApi(Bundle exposed) {
    this.exposed = exposed;
    this.queries = new JsonQueries(exposed);
  }

  /**
   * Exposes every query of a bundle, which {@link Bundle#only} can narrow first.
   *
   * @throws QueryException 3540 if one has an identifier with neither {@code enum} nor {@code
   *     enumif}, through which a client could name any table or column
   */
  public static WebApi of(Bundle exposed) {
    for (String name : exposed.names()) {
      exposed.query(name).parameters().forEach(WebApi::requireConstrained);
    }
    return new WebApi(exposed);
  }

  private static void requireConstrained(Parameter parameter) {
    if (parameter.form().isIdentifier()
        && parameter.allowed().isEmpty()
        && parameter.branches().isEmpty()) {
      throw new QueryException(
          ErrorCode.INVALID_OPTIONS,
          parameter.query()
              + ": a client could name any table or column through "
              + parameter.name()
              + "; give it an enum or an enumif, or do not expose the query",
          Map.of("query_name", parameter.query(), "parameter_name", parameter.name()),
          null);
    }
  }

  /**
   * Runs a query with a request's body as its parameters, and writes the reply's body: the array of
   * rows, or <code>{"rowsAffected": n}</code> for a query that returns none. A paged query also
   * takes {@code offset} and {@code limit}, and replies with its {@code rows} and {@code total}.
   * Both streams stay open.
   *
   * @throws QueryException as {@link JsonTextApi#write(Db, String, InputStream, OutputStream)} does
   */
  public void call(Db db, String name, InputStream request, OutputStream reply) {
    queries.get(name).reply(db, JsonInput.read(name, request), reply);
  }

  /** Returns the description of the exposed queries. */
  public OpenApi openApi() {
    return OpenApi.of(exposed);
  }
}
