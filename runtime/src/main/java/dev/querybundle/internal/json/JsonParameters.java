package dev.querybundle.internal.json;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.check.Branches;
import dev.querybundle.internal.check.Identifiers;
import dev.querybundle.internal.check.Mismatch;
import dev.querybundle.spi.Arguments;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Query;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads one query's parameters from a JSON object. Immutable. */
final class JsonParameters {
  /** JankenSQLHub's order, which decides the error when a call has several. */
  private static final List<Parameter.Form> CHECKING_ORDER =
      List.of(
          Parameter.Form.VALUE,
          Parameter.Form.IDENTIFIER,
          Parameter.Form.LIST,
          Parameter.Form.IDENTIFIERS);

  private static final Object LEFT_OUT = new Object();

  /**
   * @param others the indexes of the parameters that its {@code enumif} reads
   */
  private record Slot(Parameter parameter, int index, boolean inSql, List<Integer> others) {}

  private final Query query;
  private final Map<String, Integer> indexes = new LinkedHashMap<>();
  private final List<Slot> slots = new ArrayList<>();
  private final List<Slot> inCheckingOrder;
  private final boolean refusesUnknown;

  JsonParameters(Query query) {
    this.query = query;
    query.parameters().forEach(parameter -> indexes.put(parameter.name(), indexes.size()));
    List<String> inSql = SqlUses.of(query);
    for (Parameter parameter : query.parameters()) {
      List<Integer> others =
          Branches.others(parameter.branches()).stream().map(this::indexOf).toList();
      slots.add(new Slot(parameter, slots.size(), inSql.contains(parameter.name()), others));
    }
    this.inCheckingOrder =
        slots.stream()
            .sorted(
                Comparator.comparing((Slot slot) -> !slot.inSql())
                    .thenComparing(slot -> CHECKING_ORDER.indexOf(slot.parameter().form()))
                    .thenComparing(slot -> inSql.indexOf(slot.parameter().name())))
            .toList();
    // Misspelling a name that only an enumif reads drops no filter.
    this.refusesUnknown =
        slots.stream().anyMatch(slot -> slot.inSql() && slot.parameter().isOptional());
  }

  static boolean isRequired(Parameter parameter) {
    return !parameter.isOptional() && !parameter.defaultValue().isGiven();
  }

  boolean refusesUnknown() {
    return refusesUnknown;
  }

  /**
   * Checks a call's parameters, given as a plain tree.
   *
   * @throws QueryException 2010, 2020
   */
  Values read(@Nullable Object json) {
    if (!(json instanceof Map<?, ?> object)) {
      throw Mismatch.notAnObject(query.name(), json);
    }
    if (refusesUnknown) {
      object.keySet().forEach(key -> requireKnown(key.toString()));
    }
    Values values = new Values(object);
    inCheckingOrder.forEach(values::check);
    return values;
  }

  private int indexOf(String name) {
    return Objects.requireNonNull(indexes.get(name), name);
  }

  private void requireKnown(String key) {
    if (indexes.containsKey(key)) {
      return;
    }
    // The key comes from a client, and the message may reach a log.
    String name = Mismatch.cutShort(key);
    String shown = Identifiers.isValid(name) ? name : "of that name";
    String expected = "one of the parameters " + String.join(", ", indexes.keySet());
    throw new QueryException(
        ErrorCode.PARAMETER_TYPE_MISMATCH,
        query.name() + ": there is no parameter " + shown + "; expected " + expected,
        Map.of("parameter_name", name, "expected", expected, "got", "an unknown name"),
        null);
  }

  /** One call's checked values. */
  final class Values implements Consumer<Arguments> {
    private final Map<?, ?> object;
    private final @Nullable Object[] values = new Object[slots.size()];

    private Values(Map<?, ?> object) {
      this.object = object;
      Arrays.fill(values, LEFT_OUT);
    }

    @Override
    public void accept(Arguments arguments) {
      for (int index = 0; index < values.length; index++) {
        if (values[index] != LEFT_OUT) {
          arguments.set(index, values[index]);
        }
      }
    }

    /** The value that the query runs with: the given one, else the default, else null. */
    @Nullable Object of(Parameter parameter) {
      return effective(slots.get(indexOf(parameter.name())));
    }

    long number(String name) {
      return (Long) Objects.requireNonNull(effective(slots.get(indexOf(name))));
    }

    private void check(Slot slot) {
      Parameter parameter = slot.parameter();
      if (isRequired(parameter) && !object.containsKey(parameter.name())) {
        throw new QueryException(
            ErrorCode.PARAMETER_NOT_PROVIDED,
            query.name() + ": parameter " + parameter.name() + " is missing",
            Map.of("parameter_name", parameter.name()),
            null);
      }
      Object value = effective(slot);
      if (!slot.others().isEmpty()) {
        @Nullable Object[] others = new Object[slot.others().size()];
        for (int at = 0; at < others.length; at++) {
          others[at] = effective(slots.get(slot.others().get(at)));
        }
        parameter.checkBranch(value, others);
      }
    }

    private @Nullable Object effective(Slot slot) {
      Parameter parameter = slot.parameter();
      if (values[slot.index()] == LEFT_OUT) {
        if (!object.containsKey(parameter.name())) {
          return parameter.defaultValue().value();
        }
        values[slot.index()] = parse(slot, object.get(parameter.name()));
      }
      return values[slot.index()];
    }

    private @Nullable Object parse(Slot slot, @Nullable Object json) {
      Parameter parameter = slot.parameter();
      if (json == null && parameter.isNullable()) {
        return null;
      }
      // A name that only an enumif reads is a string for want of a type; any scalar picks a branch.
      boolean picksBranch =
          !slot.inSql()
              && parameter.type().kind() == Kind.STRING
              && (json instanceof Number || json instanceof Boolean);
      return ParameterValues.parse(parameter, picksBranch ? asKey(json) : json);
    }

    /** A fraction is spelt as its double, since parsers differ on keeping the zeros of 1.50. */
    private static String asKey(@Nullable Object scalar) {
      return scalar instanceof BigDecimal fraction
          ? Double.toString(fraction.doubleValue())
          : String.valueOf(scalar);
    }
  }
}
