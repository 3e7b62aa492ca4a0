package dev.querybundle.processor.model;

import dev.querybundle.Dialect;
import dev.querybundle.spi.Query;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A compiled query: what the runtime runs, and its Java types.
 *
 * @param writtenSql as the user wrote it, by dialect
 * @param result null if it returns no rows
 * @param step the data step that it belongs to, or null
 */
public record QueryModel(
    Query query,
    JavaClass javaClass,
    Map<Dialect, String> writtenSql,
    List<ParameterModel> parameters,
    @Nullable Reading result,
    @Nullable String step,
    Calls calls) {}
