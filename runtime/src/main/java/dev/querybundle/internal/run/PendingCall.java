package dev.querybundle.internal.run;

import dev.querybundle.Pipeline;
import dev.querybundle.spi.Arguments;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.RowMapper;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A call that waits to be added to a pipeline. A write's mapper is never used. */
public final class PendingCall<R extends @Nullable Object>
    implements Pipeline.RowCall<R>, Pipeline.WriteCall {
  final Query query;
  final Consumer<Arguments> values;
  final RowMapper<R> mapper;

  PendingCall(Query query, Consumer<Arguments> values, RowMapper<R> mapper) {
    this.query = query;
    this.values = values;
    this.mapper = mapper;
  }
}
