package dev.querybundle.internal.run;

import java.util.List;

/** What a call did. */
public record Outcome(long rowsAffected, List<String> sqlStatements) {}
