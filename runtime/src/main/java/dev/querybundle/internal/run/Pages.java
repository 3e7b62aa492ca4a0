package dev.querybundle.internal.run;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.Page;
import dev.querybundle.QueryException;
import dev.querybundle.spi.Arguments;
import dev.querybundle.spi.Binder;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.RowMapper;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a page of a query. Each of its rows carries the total, so one statement gives both. */
public final class Pages {
  private static final int MOST_ATTEMPTS = 5;

  private Pages() {}

  /**
   * Runs the paged form of a query.
   *
   * @throws QueryException 2020 for an offset or limit out of range, 3540 for a query that is not
   *     paged
   */
  public static <R extends @Nullable Object> Page<R> read(
      Db db,
      Query query,
      Consumer<Arguments> values,
      long offset,
      long limit,
      RowMapper<R> mapper) {
    Query paged = query.page();
    if (paged == null) {
      throw new QueryException(
          ErrorCode.INVALID_OPTIONS, query.name() + " has no pages; give it \"page\": true");
    }
    int first = query.parameters().size();
    paged.parameters().get(first).check(offset);
    paged.parameters().get(first + 1).check(limit);
    for (int attempt = 1; ; attempt++) {
      Page<R> page = once(db, paged, values, offset, limit, mapper);
      if (!page.rows().isEmpty() || (offset == 0 && limit > 0)) {
        return page;
      }
      // An empty page has no row to carry the total. If rows have come meanwhile, it is not empty
      // now.
      long total = once(db, paged, values, 0, 1, row -> true).total();
      if (total <= offset || limit == 0 || attempt == MOST_ATTEMPTS) {
        return new Page<R>(page.rows(), total);
      }
    }
  }

  private static <R extends @Nullable Object> Page<R> once(
      Db db,
      Query paged,
      Consumer<Arguments> values,
      long offset,
      long limit,
      RowMapper<R> mapper) {
    int parameters = paged.parameters().size();
    Binder<Consumer<Arguments>> binder =
        (given, arguments) -> {
          given.accept(arguments);
          arguments.set(parameters - 2, offset);
          arguments.set(parameters - 1, limit);
        };
    long[] total = {0};
    RowMapper<R> counting =
        row -> {
          total[0] = row.getLong(paged.columns().size() - 1);
          return mapper.map(row);
        };
    List<R> rows = new QueryCalls<>(paged, binder).list(db, values, counting);
    return new Page<R>(rows, total[0]);
  }
}
