package dev.querybundle.spring;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import java.lang.reflect.Method;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Maps Spring Data's {@code Pageable} and {@code Sort} to a paged query and its named phrases.
 *
 * <p>The order {@code price,desc} is the phrase named {@code price_desc}. An ascending {@code
 * price} is the one named {@code price_asc}, or else {@code price}. Any other order is error 2020.
 */
public final class Paging {
  private Paging() {}

  /**
   * A query's {@code page} method, with its other arguments given.
   *
   * @param <R> the row
   */
  @FunctionalInterface
  public interface Pages<R> {
    /** Returns at most {@code limit} rows after the first {@code offset}, and the total. */
    dev.querybundle.Page<R> read(long offset, long limit);
  }

  /** Reads the page that is asked for; all rows if it is unpaged. */
  public static <R> Page<R> page(Pageable pageable, Pages<R> query) {
    dev.querybundle.Page<R> page =
        pageable.isPaged()
            ? query.read(pageable.getOffset(), pageable.getPageSize())
            : query.read(0, Integer.MAX_VALUE);
    return new PageImpl<>(page.rows(), pageable, page.total());
  }

  /** Returns the phrases for a {@code ~[sort]}: those of the orders, or else the one given. */
  public static <S extends Enum<S>> List<S> phrases(Sort sort, S unsorted) {
    if (sort.isUnsorted()) {
      return List.of(unsorted);
    }
    Map<String, S> byName = new LinkedHashMap<>();
    Method name = ClassUtils.getMethod(unsorted.getDeclaringClass(), "value");
    for (S phrase : unsorted.getDeclaringClass().getEnumConstants()) {
      byName.put(String.valueOf(ReflectionUtils.invokeMethod(name, phrase)), phrase);
    }
    return sort.stream().map(order -> phraseOf(order, byName)).toList();
  }

  /** Returns the phrase for a {@code #[sort]}, which takes one order at most. */
  public static <S extends Enum<S>> S phrase(Sort sort, S unsorted) {
    List<S> phrases = phrases(sort, unsorted);
    if (phrases.size() > 1) {
      throw refusal("one order");
    }
    return phrases.get(0);
  }

  private static <S> S phraseOf(Sort.Order order, Map<String, S> byName) {
    String property = order.getProperty();
    S phrase =
        order.isDescending()
            ? byName.get(property + "_desc")
            : byName.getOrDefault(property + "_asc", byName.get(property));
    if (phrase == null
        || order.isIgnoreCase()
        || order.getNullHandling() != Sort.NullHandling.NATIVE) {
      throw refusal(
          "one of "
              + byName.keySet().stream()
                  .map(name -> name.replaceFirst("_(asc|desc)$", ",$1"))
                  .collect(Collectors.joining("; ")));
    }
    return phrase;
  }

  private static QueryException refusal(String expected) {
    return new QueryException(
        ErrorCode.PARAMETER_TYPE_MISMATCH,
        "the sort must be " + expected,
        Map.of("parameter_name", "sort", "expected", expected),
        null);
  }
}
