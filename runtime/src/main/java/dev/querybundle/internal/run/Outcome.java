package dev.querybundle.internal.run;

import java.util.List;

/** The result of a call, for its listeners. */
public record Outcome(long rowsAffected, List<String> sqlStatements) {}
