package dev.querybundle.processor.lex;

import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Derives the statement that reads one page of a SELECT. It counts all rows in a subquery, so that
 * the rows and the total are of one snapshot in any transaction.
 */
record PagedSelect(Supplier<List<Part>> lexer, Function<String, List<Part>> plain, Report report) {
  private static final String TOTAL = "querybundle_total";

  /** Empty after an error. */
  List<Part> derive() {
    List<Part> select = statement();
    List<Integer> top = topLevel(select);
    Predicate<String> has = words -> first(select, top, words) < select.size();
    int order = first(select, top, "ORDER");
    int start =
        new Parts(select).isAny(new Parts(select).next(-1), "WITH")
            ? first(select, top, "SELECT|VALUES|TABLE")
            : 0;
    if (has.test(";")
        || !has.test("SELECT|UNION|INTERSECT|EXCEPT|VALUES|TABLE")
        || writes(select)) {
      return refuse(select.get(0), "needs one SELECT that writes nothing");
    } else if (has.test("LIMIT|OFFSET|FETCH|FOR|INTO")) {
      return refuse(
          select.get(first(select, top, "LIMIT|OFFSET|FETCH|FOR|INTO")),
          "adds its own LIMIT and OFFSET, and takes no locks; remove this clause");
    } else if (order == select.size()) {
      return refuse(
          select.get(0),
          "needs an ORDER BY, or a row could be on two pages; end it with a unique column");
    }
    // Lexed anew, since later stages tell parts by identity. The CTEs of the outer statement serve
    // it too.
    List<Part> total =
        joined(
            List.of(
                plain.apply(", (SELECT count(*) FROM ("),
                statement().subList(start, order),
                plain.apply(") AS counted) AS " + TOTAL + " ")));
    int from =
        top.stream()
            .filter(
                at ->
                    at > start
                        && starts(select.get(at), "FROM")
                        && !new Parts(select).isAny(new Parts(select).previous(at), "DISTINCT"))
            .findFirst()
            .orElse(-1);
    List<Part> counted =
        from < 0 || has.test("UNION|INTERSECT|EXCEPT")
            ? joined(
                List.of(
                    select.subList(0, start),
                    plain.apply(" SELECT *"),
                    total,
                    plain.apply("FROM ("),
                    select.subList(start, order),
                    plain.apply(") AS paged "),
                    select.subList(order, select.size())))
            : joined(
                List.of(
                    Parts.trim(select.subList(0, from)),
                    total,
                    select.subList(from, select.size())));
    return joined(List.of(counted, plain.apply(" LIMIT @limit OFFSET @offset")));
  }

  private List<Part> statement() {
    List<Part> parts = lexer.get();
    int end = parts.size();
    while (parts.get(end - 1).isBlank() || parts.get(end - 1).isAny(";")) {
      end--;
    }
    return parts.subList(0, end);
  }

  /** The indexes of the parts outside all parentheses. */
  private static List<Integer> topLevel(List<Part> parts) {
    List<Integer> indexes = new ArrayList<>();
    for (int at = 0, depth = 0; at < parts.size(); at++) {
      depth += Parts.nesting(parts.get(at));
      if (depth == 0) {
        indexes.add(at);
      }
    }
    return indexes;
  }

  private static int first(List<Part> parts, List<Integer> among, String words) {
    return among.stream()
        .filter(at -> starts(parts.get(at), words))
        .findFirst()
        .orElse(parts.size());
  }

  /** Looks into a fragment too. */
  private static boolean starts(Part part, String words) {
    return Part.flatten(List.of(part)).stream()
        .filter(each -> each instanceof Part.Plain && !each.isBlank())
        .limit(1)
        .anyMatch(each -> each.isAny(words.split("\\|", -1)));
  }

  private static boolean writes(List<Part> select) {
    Parts parts = new Parts(select);
    return IntStream.range(0, select.size())
        .anyMatch(
            at ->
                (parts.isAny(at, "UPDATE", "DELETE")
                        || (parts.isAny(parts.next(at), "INTO", "OR")
                            && parts.isAny(at, "INSERT", "MERGE", "REPLACE")))
                    && (parts.previous(at) < 0 || parts.isAny(parts.previous(at), "(", ")")));
  }

  private static List<Part> joined(List<List<Part>> lists) {
    return lists.stream().flatMap(List::stream).toList();
  }

  private List<Part> refuse(Part at, String why) {
    report.add(Message.BAD_PAGE, at.origin().place(), why);
    return List.of();
  }
}
