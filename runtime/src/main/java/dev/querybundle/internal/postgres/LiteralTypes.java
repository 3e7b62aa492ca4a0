package dev.querybundle.internal.postgres;

import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds how a statement's untyped values must be sent to act as quoted literals do, by asking the
 * server to describe it. Nothing runs, and a savepoint shields any open transaction.
 */
final class LiteralTypes {
  private static final Pattern MARKER = Pattern.compile("\\$(\\d{1,5})");
  private static final String UNDETERMINED = "42P18";

  /** A polymorphic function, or a choice of functions, that has no type to go by. */
  private static final Set<String> AMBIGUOUS = Set.of("42804", "42725");

  /** An expression that must be repeated exactly, and was not. */
  private static final Set<String> NOT_THE_SAME = Set.of("42803", "42P10");

  private static final int MOST_TRIED_ALONE = 32;

  private final PostgresSession session;
  private final @Nullable Object[] values;
  private final boolean inTransaction;

  /** Of the statement that the server last took. */
  private boolean schemaTypeBecameText;

  private LiteralTypes(PostgresSession session, @Nullable Object[] values) throws SQLException {
    this.session = session;
    this.values = values;
    this.inTransaction = session.isInTransaction();
  }

  /**
   * Returns the first of the candidates that the server takes, with text where it needs that.
   *
   * @param named the same candidates with the schema's own types named in casts, if there are any.
   *     They serve where the server infers no type, or text, which would compare in another way
   */
  static ParameterLayout learn(
      PostgresSession session,
      List<ParameterLayout> candidates,
      List<ParameterLayout> named,
      @Nullable Object[] values)
      throws SQLException {
    LiteralTypes learner = new LiteralTypes(session, values);
    ParameterLayout inferred;
    try {
      inferred = learner.firstTaken(candidates);
    } catch (SQLException refusal) {
      if (named.isEmpty() || !isRefusal(refusal)) {
        throw refusal;
      }
      return learner.firstTaken(named);
    }
    try {
      return learner.schemaTypeBecameText ? learner.firstTaken(named) : inferred;
    } catch (SQLException refusal) {
      if (!isRefusal(refusal)) {
        throw refusal;
      }
      return inferred;
    }
  }

  private static boolean isRefusal(SQLException failure) {
    return String.valueOf(failure.getSQLState()).startsWith("42");
  }

  private ParameterLayout firstTaken(List<ParameterLayout> candidates) throws SQLException {
    try {
      return typed(candidates.get(0));
    } catch (SQLException first) {
      if (NOT_THE_SAME.contains(String.valueOf(first.getSQLState()))) {
        for (ParameterLayout candidate : candidates.subList(1, candidates.size())) {
          try {
            return typed(candidate);
          } catch (SQLException e) {
            first.addSuppressed(e);
          }
        }
      }
      throw first;
    }
  }

  private ParameterLayout typed(ParameterLayout start) throws SQLException {
    ParameterLayout wiring = start;
    for (SQLException refusal = describe(wiring); refusal != null; refusal = describe(wiring)) {
      Matcher named = MARKER.matcher(String.valueOf(refusal.getMessage()));
      int marker = named.find() ? Integer.parseInt(named.group(1)) - 1 : -1;
      if (UNDETERMINED.equals(refusal.getSQLState()) && wiring.isUntyped(marker)) {
        wiring = wiring.withText(marker);
      } else if (AMBIGUOUS.contains(String.valueOf(refusal.getSQLState()))) {
        wiring = pastAmbiguity(wiring, refusal);
      } else {
        throw refusal;
      }
    }
    return wiring;
  }

  /** The server does not say which marker it means: it is one whose being text gets it further. */
  private ParameterLayout pastAmbiguity(ParameterLayout wiring, SQLException refusal)
      throws SQLException {
    ParameterLayout all = wiring;
    for (int marker = 0; marker < wiring.markers(); marker++) {
      if (wiring.isUntyped(marker)) {
        all = all.withText(marker);
        ParameterLayout alone = wiring.withText(marker);
        if (marker < MOST_TRIED_ALONE) {
          SQLException next = describe(alone);
          String state = next == null ? UNDETERMINED : String.valueOf(next.getSQLState());
          if (state.equals(UNDETERMINED) || NOT_THE_SAME.contains(state)) {
            return alone;
          }
        }
      }
    }
    if (describe(all) != null) {
      throw refusal;
    }
    return all;
  }

  /** Returns the server's objection to the statement, if it has one. */
  private @Nullable SQLException describe(ParameterLayout wiring) throws SQLException {
    if (inTransaction) {
      session.control("SAVEPOINT querybundle_types");
    }
    SQLException refusal = null;
    try (PreparedStatement statement = session.connection().prepareStatement(wiring.sql())) {
      wiring.bind(statement, values);
      ParameterMetaData inferred = statement.getParameterMetaData();
      schemaTypeBecameText = false;
      for (int marker = 0; marker < wiring.markers(); marker++) {
        schemaTypeBecameText |=
            wiring.infersSchemaType(marker)
                && inferred.getParameterTypeName(marker + 1).matches("_?text");
      }
    } catch (SQLException e) {
      if (!isRefusal(e)) {
        throw e;
      }
      refusal = e;
    }
    if (inTransaction) {
      session.control("ROLLBACK TO SAVEPOINT querybundle_types; RELEASE querybundle_types");
    }
    return refusal;
  }
}
