package dev.querybundle.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.querybundle.Bundle;
import dev.querybundle.Db;
import dev.querybundle.Page;
import dev.querybundle.QueryException;
import dev.querybundle.internal.json.JacksonInput;
import dev.querybundle.internal.json.JacksonOutput;
import dev.querybundle.internal.json.JsonQueries;
import dev.querybundle.internal.json.JsonQuery;
import dev.querybundle.internal.run.Outcome;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs a bundle's queries by name, with Jackson 2's nodes in and out, under the same constraints as
 * typed calls. {@link #text()} does the same with plain text. Thread-safe, and worth keeping.
 */
public final class JsonApi {
  private final JsonQueries queries;

  private JsonApi(JsonQueries queries) {
    this.queries = queries;
  }

  /** Returns the adapter for a bundle, such as the generated {@code Queries.BUNDLE}. */
  public static JsonApi of(Bundle bundle) {
    return new JsonApi(new JsonQueries(bundle));
  }

  /** Returns the same adapter for plain text and streams, which needs no JSON library. */
  public JsonTextApi text() {
    return new JsonTextApi(queries);
  }

  /**
   * Runs a query and collects its rows.
   *
   * @param params an object of the parameters by name
   * @throws QueryException 2000 for an unknown name, 2050 past a limit, 2010 or 2020 for a
   *     parameter at fault, and whatever a typed call may throw
   */
  public JsonResult<ArrayNode> run(Db db, String name, JsonNode params) {
    JsonQuery query = queries.get(name);
    JacksonOutput rows = new JacksonOutput();
    Outcome outcome = query.run(db, JacksonInput.read(name, params), rows);
    return new JsonResult<>(rows.values(), outcome);
  }

  /**
   * Runs a query and streams the array of its rows as UTF-8, in constant memory unless they are
   * nested. The stream is flushed and left open. After a failure it holds nothing, or an array that
   * is not closed.
   *
   * @return the number of rows affected
   * @throws QueryException as {@link #run} does, or 3130 if the stream fails
   */
  public long write(Db db, String name, JsonNode params, OutputStream out) {
    return queries.get(name).write(db, JacksonInput.read(name, params), out).rowsAffected();
  }

  /**
   * Reads one page of a query that has {@code "page": true}.
   *
   * @throws QueryException as {@link #run} does, or 3540 for another query
   */
  public Page<JsonNode> page(Db db, String name, JsonNode params, long offset, long limit) {
    JacksonOutput output = new JacksonOutput();
    long total = queries.get(name).page(db, JacksonInput.read(name, params), offset, limit, output);
    List<JsonNode> rows = new ArrayList<>();
    output.values().forEach(rows::add);
    return new Page<>(rows, total);
  }
}
