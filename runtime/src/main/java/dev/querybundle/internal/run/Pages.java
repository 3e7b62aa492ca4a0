package dev.querybundle.internal.run;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.Page;
import dev.querybundle.QueryException;
import dev.querybundle.spi.Arguments;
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
    Query paged = pagedForm(query, offset, limit);
    for (int attempt = 1; ; attempt++) {
      Page<R> page = once(db, paged, values, offset, limit, mapper);
      if (!page.rows().isEmpty() || isFirst(offset, limit)) {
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

  static Query pagedForm(Query query, long offset, long limit) {
    Query paged = query.page();
    if (paged == null) {
      throw new QueryException(
          ErrorCode.INVALID_OPTIONS, query.name() + " has no pages; give it \"page\": true");
    }
    int first = query.parameters().size();
    paged.parameters().get(first).check(offset);
    paged.parameters().get(first + 1).check(limit);
    return paged;
  }

  /** Whether a page with no rows shows that there are none at all. */
  static boolean isFirst(long offset, long limit) {
    return offset == 0 && limit > 0;
  }

  /** The call for a page, each of whose rows notes the total. */
  static <R extends @Nullable Object> PendingCall<R> call(
      Query paged,
      Consumer<Arguments> values,
      long offset,
      long limit,
      RowMapper<R> mapper,
      long[] total) {
    int parameters = paged.parameters().size();
    return new PendingCall<R>(
        paged,
        arguments -> {
          values.accept(arguments);
          arguments.set(parameters - 2, offset);
          arguments.set(parameters - 1, limit);
        },
        row -> {
          total[0] = row.getLong(paged.columns().size() - 1);
          return mapper.map(row);
        });
  }

  private static <R extends @Nullable Object> Page<R> once(
      Db db,
      Query paged,
      Consumer<Arguments> values,
      long offset,
      long limit,
      RowMapper<R> mapper) {
    long[] total = {0};
    PendingCall<R> call = call(paged, values, offset, limit, mapper, total);
    List<R> rows = RowVisits.callsOf(paged).list(db, call.values, call.mapper);
    return new Page<R>(rows, total[0]);
  }
}
