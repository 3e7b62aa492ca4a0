package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.Prepared;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A statement's text, and which value goes to each of its markers. Immutable. */
final class Wiring {
  private final String sql;
  private final List<Binding> markers;
  private final BitSet asText;

  private Wiring(String sql, List<Binding> markers, BitSet asText) {
    this.sql = sql;
    this.markers = markers;
    this.asText = asText;
  }

  /**
   * Writes the statement. A slot with the same key as an earlier one refers to that one's marker as
   * {@code $n}, since GROUP BY and DISTINCT take two markers for two different expressions.
   */
  static Wiring of(List<String> runs, List<Binding> slots, IntFunction<Object> keyOfSlot) {
    StringBuilder sql = new StringBuilder(runs.get(0));
    List<Binding> markers = new ArrayList<>();
    Map<Object, Integer> numbers = new HashMap<>();
    for (int i = 0; i < slots.size(); i++) {
      Integer number = numbers.putIfAbsent(keyOfSlot.apply(i), markers.size() + 1);
      if (number == null) {
        markers.add(slots.get(i));
      }
      sql.append(slots.get(i).sql(number == null ? "?" : "$" + number)).append(runs.get(i + 1));
    }
    return new Wiring(sql.toString(), markers, new BitSet());
  }

  String sql() {
    return sql;
  }

  int markers() {
    return markers.size();
  }

  /** Whether the server is left to infer this marker's type. */
  boolean isUntyped(int marker) {
    return marker >= 0
        && marker < markers.size()
        && markers.get(marker).way() == Binding.Way.LITERAL
        && !asText.get(marker);
  }

  Wiring withText(int marker) {
    BitSet more = (BitSet) asText.clone();
    more.set(marker);
    return new Wiring(sql, markers, more);
  }

  /** Prepares this text, which is {@link #sql()} or means the same, and binds the values. */
  Prepared prepare(Connection connection, String text, @Nullable Object[] values)
      throws SQLException {
    Prepared prepared = new Prepared(connection.prepareStatement(text));
    try {
      bind(prepared.statement(), values);
      return prepared;
    } catch (SQLException | RuntimeException | Error e) {
      prepared.discard(e);
      throw e;
    }
  }

  void bind(PreparedStatement statement, @Nullable Object[] values) throws SQLException {
    for (int i = 0; i < markers.size(); i++) {
      Binding binding = markers.get(i);
      Object value = binding.slot().valueIn(values);
      if (asText.get(i)) {
        binding.bindAsText(statement, i + 1, value);
      } else {
        binding.bind(statement, i + 1, value);
      }
    }
  }
}
