package dev.querybundle.internal.json;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jsontext.JsonOutput;
import dev.querybundle.internal.jsontext.JsonSink;
import dev.querybundle.internal.jsontext.PlainTree;
import dev.querybundle.internal.run.Cells;
import dev.querybundle.internal.run.Outcome;
import dev.querybundle.internal.run.Pages;
import dev.querybundle.internal.run.RowVisits;
import dev.querybundle.spi.Nest;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Query;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One query, ready to take its parameters as a plain tree and give its rows as JSON. Immutable. */
public final class JsonQuery {
  private final Query query;
  private final JsonParameters signature;
  private final JsonRowWriter shape;
  private final @Nullable JsonParameters withPaging;

  JsonQuery(Query query) {
    this.query = query;
    this.signature = new JsonParameters(query);
    this.shape = JsonRowWriter.of(query);
    Query page = query.page();
    this.withPaging = page == null ? null : new JsonParameters(page);
  }

  /** Runs the query and hands each row to the sink, with no array around them. */
  public Outcome run(Db db, @Nullable Object params, JsonSink sink) {
    JsonParameters.Values values = signature.read(params);
    return RowVisits.run(db, query, values, rowWriter(values, sink));
  }

  /** Hands each row of one page to the sink, and returns the total. */
  public long page(Db db, @Nullable Object params, long offset, long limit, JsonSink sink) {
    return page(db, signature.read(params), offset, limit, sink);
  }

  private long page(Db db, JsonParameters.Values values, long offset, long limit, JsonSink sink) {
    return Pages.read(
            db,
            query,
            values,
            offset,
            limit,
            row -> {
              shape.write((Cells) row, sink);
              return true;
            })
        .total();
  }

  /** Streams the array of rows. It is closed only once the query has succeeded and committed. */
  public Outcome write(Db db, @Nullable Object params, OutputStream out) {
    JsonParameters.Values values = signature.read(params);
    JsonOutput output = new JsonOutput(out);
    Consumer<Cells> writer = rowWriter(values, output);
    Consumer<Cells> eachRow =
        row -> {
          try {
            writer.accept(row);
          } catch (UncheckedIOException e) {
            throw outputFailed("the rows", e);
          }
        };
    output.startArray();
    // A stream would repeat a parent whose flat rows are not next to each other.
    Nest nest = query.nest();
    Outcome outcome =
        nest == null || nest.key().isEmpty()
            ? RowVisits.stream(db, query, values, eachRow)
            : RowVisits.run(db, query, values, eachRow);
    finish(output, JsonSink::endArray);
    return outcome;
  }

  /** Writes the body that the OpenAPI description promises: a page, the rows, or else a count. */
  public void reply(Db db, @Nullable Object params, OutputStream out) {
    if (withPaging != null) {
      JsonParameters.Values values = withPaging.read(params);
      JsonOutput rows = new JsonOutput();
      rows.startArray();
      long total = page(db, values, values.number("offset"), values.number("limit"), rows);
      rows.endArray();
      PlainTree.Part written = sink -> sink.json(rows.text());
      finish(new JsonOutput(out), new JsonObject().with("rows", written).with("total", total));
      return;
    }
    if (query.returnsRows()) {
      write(db, params, out);
      return;
    }
    JsonOutput output = new JsonOutput(out);
    long count = run(db, params, output).rowsAffected();
    finish(output, new JsonObject().with(OpenApiDocument.ROWS_AFFECTED, count));
  }

  private void finish(JsonOutput output, PlainTree.Part rest) {
    try {
      rest.writeTo(output);
      output.flush();
    } catch (UncheckedIOException e) {
      throw outputFailed("the query succeeded, but its result", e);
    }
  }

  private Consumer<Cells> rowWriter(JsonParameters.Values values, JsonSink sink) {
    Parameter chooser = query.columnChooser();
    JsonRowWriter ofCall =
        chooser == null
            ? shape
            : shape.chosen(values.of(chooser) instanceof List<?> words ? words : List.of());
    return row -> ofCall.write(row, sink);
  }

  private QueryException outputFailed(String what, UncheckedIOException failure) {
    String detail = what + " could not be written to the stream";
    return Failures.of(ErrorCode.OUTPUT_FAILED, query.name(), detail, failure.getCause());
  }
}
