package dev.querybundle.internal.run;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryListener;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What listeners are told of a call. */
record FinishedCall(
    String queryName,
    List<String> sqlStatements,
    Duration elapsed,
    long rows,
    boolean failed,
    @Nullable ErrorCode errorCode)
    implements QueryListener.Event {}
