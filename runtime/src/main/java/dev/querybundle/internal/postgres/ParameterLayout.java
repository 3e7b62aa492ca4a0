package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.Values;
import java.nio.charset.StandardCharsets;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A statement's text, and which value goes to each of its markers. Thread-safe. */
final class ParameterLayout {
  private final String sql;
  private final int sqlBytes;
  private final List<Binding> markers;
  private final BitSet asText;
  private volatile @Nullable String batchSql;

  private ParameterLayout(String sql, List<Binding> markers, BitSet asText) {
    this.sql = sql;
    this.sqlBytes = sql.getBytes(StandardCharsets.UTF_8).length;
    this.markers = markers;
    this.asText = asText;
  }

  /**
   * Writes the statement. A slot with the same key as an earlier one refers to that one's marker as
   * {@code $n}, since GROUP BY and DISTINCT take two markers for two different expressions.
   */
  static ParameterLayout of(List<String> runs, List<Binding> slots, IntFunction<Object> keyOfSlot) {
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
    return new ParameterLayout(sql.toString(), markers, new BitSet());
  }

  String sql() {
    return sql;
  }

  /** The statement as the driver's batch gets it. */
  String batchSql() {
    String known = batchSql;
    if (known == null) {
      known = DriverSql.unmergeable(sql);
      batchSql = known;
    }
    return known;
  }

  int markers() {
    return markers.size();
  }

  /** Whether the server is left to infer this marker's type. */
  boolean isUntyped(int marker) {
    return marker >= 0
        && marker < markers.size()
        && markers.get(marker).isLiteral()
        && !asText.get(marker);
  }

  /** Whether the server is left to infer a type that the build knew to be one of the schema's. */
  boolean infersSchemaType(int marker) {
    return isUntyped(marker) && markers.get(marker).isOfSchemaType();
  }

  /** Whether the driver may be given a value with no type. */
  boolean hasUntyped() {
    for (int marker = 0; marker < markers.size(); marker++) {
      if (isUntyped(marker) || markers.get(marker).way() == Binding.Way.CAST) {
        return true;
      }
    }
    return false;
  }

  /** At least the bytes that the statement takes on its way to the server, with these values. */
  long weight(@Nullable Object[] values) {
    long bytes = sqlBytes;
    for (Binding binding : markers) {
      bytes += Values.weight(binding.slot().valueIn(values));
    }
    return bytes;
  }

  ParameterLayout withText(int marker) {
    BitSet more = (BitSet) asText.clone();
    more.set(marker);
    return new ParameterLayout(sql, markers, more);
  }

  /** The statement so many times over. The driver numbers the markers of each apart. */
  String repeated(int times) {
    return times == 1 ? sql : String.join("\n;", Collections.nCopies(times, sql));
  }

  void bind(PreparedStatement statement, @Nullable Object[] values) throws SQLException {
    bind(statement, 0, values);
  }

  /** Binds the markers of a text that has this one's once for each call. */
  void bindEach(PreparedStatement statement, List<@Nullable Object[]> calls) throws SQLException {
    for (int i = 0; i < calls.size(); i++) {
      bind(statement, i * markers.size(), calls.get(i));
    }
  }

  void bind(PreparedStatement statement, int skipped, @Nullable Object[] values)
      throws SQLException {
    for (int i = 0; i < markers.size(); i++) {
      Binding binding = markers.get(i);
      Object value = binding.slot().valueIn(values);
      if (asText.get(i)) {
        binding.bindAsText(statement, skipped + i + 1, value);
      } else {
        binding.bind(statement, skipped + i + 1, value);
      }
    }
  }
}
