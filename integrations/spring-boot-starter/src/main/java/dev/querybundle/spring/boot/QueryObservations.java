package dev.querybundle.spring.boot;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.QueryListener;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.util.function.Supplier;

/** Makes each query an observation, and so a timer and a span. None holds a value. */
final class QueryObservations implements QueryListener {
  private final Supplier<ObservationRegistry> registry;

  /** The registry is asked for late, since its meters may themselves run queries. */
  QueryObservations(Supplier<ObservationRegistry> registry) {
    this.registry = registry;
  }

  /** No scope is opened: a stream may end on another thread, or after those that began later. */
  @Override
  public QueryListener onQueryStart(String queryName) {
    Observation observation =
        Observation.createNotStarted("querybundle.query", registry.get())
            .contextualName(queryName)
            .lowCardinalityKeyValue("query", queryName)
            .start();
    return event -> {
      ErrorCode code = event.errorCode();
      if (event.failed()) {
        // The real exception's cause may quote a value.
        observation.error(
            code == null
                ? new IllegalStateException("The application's code threw")
                : new QueryException(code, queryName + ": " + code.description()));
      }
      String outcome =
          code != null ? code.name() : event.failed() ? "APPLICATION_ERROR" : "SUCCESS";
      observation.lowCardinalityKeyValue("outcome", outcome).stop();
    };
  }

  @Override
  public void onQuery(Event event) {}
}
