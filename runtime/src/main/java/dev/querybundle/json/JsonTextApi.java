package dev.querybundle.json;

import dev.querybundle.Bundle;
import dev.querybundle.Db;
import dev.querybundle.QueryException;
import dev.querybundle.internal.json.JsonQueries;
import dev.querybundle.internal.json.JsonQuery;
import dev.querybundle.internal.jsontext.JsonInput;
import dev.querybundle.internal.jsontext.JsonOutput;
import dev.querybundle.internal.run.Outcome;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * The {@link JsonApi} for plain JSON text and streams, for use with any JSON library or none. It is
 * a class of its own because an overload that named Jackson would need Jackson to compile against.
 * Thread-safe, and worth keeping.
 *
 * <p>Parameters are one JSON object; no text at all counts as an empty one. Numbers are read
 * exactly.
 */
public final class JsonTextApi {
  private final JsonQueries queries;

  JsonTextApi(JsonQueries queries) {
    this.queries = queries;
  }

  /** Returns the adapter for a bundle, such as the generated {@code Queries.BUNDLE}. */
  public static JsonTextApi of(Bundle bundle) {
    return new JsonTextApi(new JsonQueries(bundle));
  }

  /**
   * Runs a query and collects the text of the array of its rows.
   *
   * @throws QueryException 2000 for an unknown name, 2040 for malformed text, 2050 past a limit,
   *     2010 or 2020 for a parameter at fault, and whatever a typed call may throw
   */
  public JsonResult<String> run(Db db, String name, String params) {
    JsonQuery query = queries.get(name);
    JsonOutput rows = new JsonOutput();
    rows.startArray();
    Outcome outcome = query.run(db, JsonInput.read(name, params), rows);
    rows.endArray();
    return new JsonResult<>(rows.text(), outcome);
  }

  /**
   * Runs a query and streams the array of its rows as UTF-8, in constant memory unless they are
   * nested. The stream is flushed and left open. After a failure it holds nothing, or an array that
   * is not closed.
   *
   * @return the number of rows affected
   * @throws QueryException as {@link #run} does, or 3130 if the stream fails
   */
  public long write(Db db, String name, String params, OutputStream out) {
    return queries.get(name).write(db, JsonInput.read(name, params), out).rowsAffected();
  }

  /**
   * Does as {@link #write(Db, String, String, OutputStream)} with parameters in UTF-8. Their stream
   * is read to its end before the query starts, and left open.
   */
  public long write(Db db, String name, InputStream params, OutputStream out) {
    return queries.get(name).write(db, JsonInput.read(name, params), out).rowsAffected();
  }
}
