package dev.querybundle.internal.json;

import dev.querybundle.Interval;
import dev.querybundle.internal.check.Constraints;
import dev.querybundle.internal.check.Mismatch;
import dev.querybundle.internal.check.Numbers;
import dev.querybundle.internal.jdbc.InvalidValueException;
import dev.querybundle.internal.jdbc.Scalars;
import dev.querybundle.internal.jsontext.PlainTree;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns a value of a plain tree into its parameter's checked Java value. */
final class ParameterValues {
  private static final List<String> INFINITIES =
      List.of(Instant.MIN.toString(), Instant.MAX.toString());

  private ParameterValues() {}

  /** The Java value, held to every constraint but {@code enumif}. Null is refused. */
  static Object parse(Parameter parameter, @Nullable Object json) {
    if (json == null) {
      throw Mismatch.nullRefused(parameter);
    }
    if (!parameter.fields().isEmpty() && json instanceof List<?> rows) {
      return parseRows(parameter, rows);
    }
    Type own = parameter.type();
    Type type = own.item() == null && parameter.form().isList() ? Type.arrayOf(own) : own;
    Object value =
        convert(
            parameter,
            type,
            json,
            Mismatch.WHOLE,
            new UnstorableValues(parameter, own.scalar().kind()));
    parameter.check(value);
    passThroughOwnType(parameter, value, Mismatch.WHOLE);
    return value;
  }

  private static Object parseRows(Parameter list, List<?> json) {
    List<List<Object>> rows = json.stream().<List<Object>>map(row -> new ArrayList<>()).toList();
    for (int field = 0; field < list.fields().size(); field++) {
      List<?> values =
          (List<?>) parse(list.fields().get(field), Constraints.fieldOf(list, json, field));
      for (int i = 0; i < rows.size(); i++) {
        rows.get(i).add(values.get(i));
      }
    }
    list.check(rows);
    return rows;
  }

  private static Object convert(
      Parameter parameter, Type type, Object json, int index, UnstorableValues soundness) {
    Type item = type.item();
    if (item == null) {
      soundness.check(json, index);
      return scalar(parameter, type, json, index);
    }
    if (!(json instanceof List<?> array)) {
      throw Mismatch.of(parameter, index, "a list", json);
    }
    List<@Nullable Object> items = new ArrayList<>(array.size());
    for (Object given : array) {
      items.add(given == null ? null : convert(parameter, item, given, items.size(), soundness));
    }
    return Collections.unmodifiableList(items);
  }

  private static void passThroughOwnType(Parameter parameter, @Nullable Object value, int index) {
    Consumer<Object> parser = parameter.parser();
    if (parser == null || value == null) {
      return;
    }
    if (value instanceof List<?> items) {
      for (int at = 0; at < items.size(); at++) {
        passThroughOwnType(parameter, items.get(at), at);
      }
      return;
    }
    try {
      parser.accept(value);
    } catch (RuntimeException refusal) {
      // It is not kept as the cause, since its message is likely to quote the value.
      throw Mismatch.of(parameter, index, "a value that the application's type accepts", value);
    }
  }

  private static Object scalar(Parameter parameter, Type type, Object json, int index) {
    Object value =
        switch (type.kind()) {
          case STRING -> json instanceof String ? json : null;
          case INTEGER -> json instanceof Long number ? integer(type, number) : null;
          case BOOLEAN -> json instanceof Boolean ? json : null;
          case FLOAT -> json instanceof Number number ? Double.valueOf(number.doubleValue()) : null;
          case DECIMAL -> json instanceof Number number ? Numbers.exact(number) : null;
          case BLOB -> json instanceof List<?> array ? bytes(array) : null;
          case JSON -> PlainTree.textOf(json);
          case ANY, ARRAY -> untyped(json);
          case DATE, TIME, TIMESTAMP, INSTANT, INTERVAL, UUID ->
              json instanceof String text ? fromText(type, text) : null;
        };
    if (value == null) {
      throw Mismatch.of(parameter, index, describeAsJson(type), json);
    }
    return value;
  }

  private static @Nullable Object integer(Type type, Long number) {
    if (type.javaClass() == Long.class) {
      return number;
    }
    return number == number.intValue() ? Integer.valueOf(number.intValue()) : null;
  }

  private static byte @Nullable [] bytes(List<?> array) {
    byte[] bytes = new byte[array.size()];
    for (int index = 0; index < bytes.length; index++) {
      if (!(array.get(index) instanceof Long number) || number < 0 || number > 255) {
        return null;
      }
      bytes[index] = number.byteValue();
    }
    return bytes;
  }

  /** A number that is no {@code Long} becomes a {@code Double}, unless that would change it. */
  private static Object untyped(Object json) {
    Object value = json instanceof BigInteger whole ? new BigDecimal(whole) : json;
    if (value instanceof BigDecimal decimal) {
      BigDecimal rounded = Numbers.exact(decimal.doubleValue());
      if (rounded != null && rounded.compareTo(decimal) == 0) {
        return decimal.doubleValue();
      }
    }
    return value;
  }

  private static @Nullable Object fromText(Type type, String text) {
    try {
      return switch (type.kind()) {
        case DATE -> LocalDate.parse(text);
        case TIME -> LocalTime.parse(text);
        case TIMESTAMP -> LocalDateTime.parse(text);
        case INSTANT -> instant(text);
        case INTERVAL ->
            type.javaClass() == Interval.class ? Interval.parse(text) : Duration.parse(text);
        case UUID -> Scalars.uuidOf(text);
        default -> throw new AssertionError(type);
      };
    } catch (DateTimeException | InvalidValueException notOfThatKind) {
      return null;
    }
  }

  /** PostgreSQL's infinities come out as the ends of {@code Instant}, which have no date. */
  private static Instant instant(String text) {
    return INFINITIES.contains(text) ? Instant.parse(text) : OffsetDateTime.parse(text).toInstant();
  }

  private static String describeAsJson(Type type) {
    return Mismatch.describe(type)
        + switch (type.kind()) {
          case BLOB -> ", as an array of numbers from 0 to 255";
          case DECIMAL -> ", as a number";
          case DATE -> " such as \"2024-02-29\"";
          case TIME -> " such as \"13:45:00\"";
          case TIMESTAMP -> " such as \"2024-02-29T13:45:00\"";
          case INSTANT -> " such as \"2024-02-29T13:45:00Z\"";
          case INTERVAL -> " such as \"PT1H30M\"";
          case UUID -> " of 36 characters";
          default -> "";
        };
  }
}
