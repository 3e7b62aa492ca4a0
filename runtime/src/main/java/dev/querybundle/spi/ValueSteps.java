package dev.querybundle.spi;

import dev.querybundle.Converter;
import dev.querybundle.ErrorCode;
import dev.querybundle.Patch;
import dev.querybundle.QueryException;
import dev.querybundle.internal.check.ValueText;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Small steps that generated code takes with values: copying, mapping and comparing them. Its name
 * is one that no enum of a parameter is likely to hide.
 */
public final class ValueSteps {
  private ValueSteps() {}

  /** An unmodifiable copy that keeps null items. */
  public static <T extends @Nullable Object> List<T> copy(List<T> items) {
    return Collections.unmodifiableList(new ArrayList<>(items));
  }

  public static <T extends @Nullable Object> @Nullable List<T> copyOrNull(@Nullable List<T> items) {
    return items == null ? null : copy(items);
  }

  public static <A, B> @Nullable B mapOrNull(@Nullable A value, Function<A, B> function) {
    return value == null ? null : function.apply(value);
  }

  /** Maps each item that is not null. */
  public static <A, B> List<B> mapEach(List<? extends @Nullable A> items, Function<A, B> function) {
    return items.stream().map(item -> ValueSteps.<A, B>mapOrNull(item, function)).toList();
  }

  public static <A, B> @Nullable List<B> mapEachOrNull(
      @Nullable List<? extends @Nullable A> items, Function<A, B> function) {
    return items == null ? null : mapEach(items, function);
  }

  /** As {@link #copy}, and copies the inner lists too. */
  public static <T> List<List<T>> copyNested(List<List<T>> lists) {
    return mapEach(lists, ValueSteps::copy);
  }

  public static <T> @Nullable List<List<T>> copyNestedOrNull(@Nullable List<List<T>> lists) {
    return lists == null ? null : copyNested(lists);
  }

  /** Maps each item of the inner lists that is not null. */
  public static <A, B> List<List<B>> mapNested(List<List<A>> lists, Function<A, B> function) {
    return mapEach(lists, items -> mapEach(items, function));
  }

  public static <A, B> @Nullable List<List<B>> mapNestedOrNull(
      @Nullable List<List<A>> lists, Function<A, B> function) {
    return lists == null ? null : mapNested(lists, function);
  }

  /**
   * The value itself.
   *
   * @throws QueryException 2020 if it is null
   */
  public static <T> T required(Parameter parameter, @Nullable T value) {
    if (value == null) {
      throw mismatch(parameter.query() + ": ", parameter.name(), "not null", "null");
    }
    return value;
  }

  /**
   * The value of a JSON object's member.
   *
   * @throws QueryException 2020 if it is missing or null
   */
  public static <T> T member(String name, @Nullable T value) {
    if (value == null) {
      throw mismatch("", name, "given, and not null", "null");
    }
    return value;
  }

  /** The value itself, once {@link Parameter#check} has passed it. */
  public static @Nullable Object checked(Parameter parameter, @Nullable Object value) {
    parameter.check(value);
    return value;
  }

  /** A date, time or interval as the JSON adapter writes it. */
  public static String text(Object value) {
    return ValueText.of(value);
  }

  /** An enum's constants by their values. */
  public static <E> Map<String, E> index(E[] constants, Function<E, String> value) {
    Map<String, E> index = new HashMap<>();
    for (E constant : constants) {
      index.put(value.apply(constant), constant);
    }
    return index;
  }

  /**
   * The constant for a value.
   *
   * @throws QueryException 2020 if there is none
   */
  public static <E> E choose(Map<String, E> index, String name, @Nullable String value) {
    E constant = index.get(value);
    if (constant == null) {
      String got = String.valueOf(value);
      throw mismatch(
          "", name, "one of its enum's values", got.substring(0, Math.min(got.length(), 60)));
    }
    return constant;
  }

  /** Converts between an enum's constants and the labels at the same places. */
  public static <E> Converter<E, String> labelling(List<E> constants, List<String> labels) {
    Map<E, String> labelOf = new HashMap<>();
    Map<String, E> constantOf = new HashMap<>();
    for (int i = 0; i < constants.size(); i++) {
      labelOf.put(constants.get(i), labels.get(i));
      constantOf.put(labels.get(i), constants.get(i));
    }
    return converting(
        constant ->
            Objects.requireNonNull(
                labelOf.get(constant), "A constant is newer than the generated code"),
        label -> choose(constantOf, "label", label));
  }

  public static <T, S> Converter<T, S> converting(Function<T, S> to, Function<S, T> from) {
    return new Converter<>() {
      @Override
      public S toDatabase(T value) {
        return to.apply(value);
      }

      @Override
      public T fromDatabase(S stored) {
        return from.apply(stored);
      }
    };
  }

  /**
   * Like {@code equals}, but a {@code byte[]} counts by its content, even inside a list, map or
   * patch.
   */
  public static boolean equal(@Nullable Object first, @Nullable Object second) {
    return Objects.equals(byContent(first), byContent(second));
  }

  /** The hash code that goes with {@link #equal}. */
  public static int hash(@Nullable Object... values) {
    return Objects.hashCode(byContent(Arrays.asList(values)));
  }

  private static @Nullable Object byContent(@Nullable Object value) {
    if (value instanceof byte[] bytes) {
      return ByteBuffer.wrap(bytes);
    }
    if (value instanceof List<?> items) {
      return items.stream().map(ValueSteps::byContent).toList();
    }
    if (value instanceof Map<?, ?> map) {
      Map<Object, @Nullable Object> copy = new HashMap<>();
      map.forEach((key, item) -> copy.put(key, byContent(item)));
      return copy;
    }
    return value instanceof Patch<?> patch && patch.isGiven()
        ? Patch.of(byContent(patch.value()))
        : value;
  }

  private static QueryException mismatch(String prefix, String name, String expected, String got) {
    return new QueryException(
        ErrorCode.PARAMETER_TYPE_MISMATCH,
        prefix + "parameter " + name + " must be " + expected,
        Map.of("parameter_name", name, "expected", expected, "got", got),
        null);
  }
}
