package dev.querybundle.processor.syntax;

import dev.querybundle.processor.syntax.Stmt.Arm;
import dev.querybundle.processor.syntax.Stmt.Ending;
import dev.querybundle.processor.syntax.Stmt.Item;
import dev.querybundle.processor.syntax.Stmt.SetOperator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads WITH, SELECT, VALUES and set operations. */
final class QueryParser {
  private static final Set<String> AFTER_QUERY =
      ParserInput.words("union intersect except order limit offset fetch for on returning ) ; ");

  private final Parser parser;
  private final ParserInput in;

  QueryParser(Parser parser, ParserInput in) {
    this.parser = parser;
    this.in = in;
  }

  /** The query that gives all of a table. */
  static Stmt everything(From from) {
    List<Item> all = List.of(new Item(new Expr.Star(List.of(), 0, 0), null, "*"));
    return new Stmt.Select(List.of(), all, false, from, null, null, null, Map.of());
  }

  /** Whether a query starts so far ahead, rather than an expression or join that holds one. */
  boolean atQuery(int ahead) {
    return switch (in.key(ahead)) {
      case "select", "with", "table" -> true;
      case "values" -> in.key(ahead + 1).equals("(");
      case "(" -> AFTER_QUERY.contains(in.key(in.pastBracket(ahead))) && atQuery(ahead + 1);
      default -> false;
    };
  }

  Stmt parenthesized() {
    in.expect("(");
    Stmt statement = parser.enclosed();
    in.expect(")");
    return statement;
  }

  Stmt statement() {
    int depth = in.descend();
    Stmt statement;
    if (in.take("with")) {
      // On SQLite every table of a WITH can see all of them, with or without the word.
      boolean recursive = in.take("recursive") || in.sqlite();
      statement = new Stmt.With(recursive, in.commaSeparated(this::commonTable), body());
    } else {
      statement = body();
    }
    in.ascend(depth);
    return statement;
  }

  private Stmt.CommonTable commonTable() {
    String name = in.name();
    List<String> columns = in.at("(") ? in.parenthesized(in::name) : List.of();
    in.expect("as");
    in.take("not");
    in.take("materialized");
    Stmt body = parenthesized();
    boolean extended = in.atAny("search", "cycle");
    while (in.atAny("search", "cycle")) {
      String last = in.at("search") ? "set" : "using";
      in.skipTo(last);
      in.next();
      in.name();
    }
    return new Stmt.CommonTable(name, columns, body, extended);
  }

  private Stmt body() {
    if (parser.writes.atWrite()) {
      return parser.writes.write();
    }
    Stmt first = intersection();
    List<Arm> arms = new ArrayList<>();
    while (in.atAny("union", "except", "intersect")) {
      arms.add(new Arm(setOperator(), intersection()));
    }
    Stmt body = arms.isEmpty() ? first : new Stmt.Compound(first, arms);
    Ending ending = ending();
    return ending.isEmpty() ? body : new Stmt.Ordered(body, ending);
  }

  /** Only on PostgreSQL does INTERSECT bind tighter than the others. */
  private Stmt intersection() {
    Stmt first = simple();
    List<Arm> arms = new ArrayList<>();
    while (in.postgres() && in.at("intersect")) {
      arms.add(new Arm(setOperator(), simple()));
    }
    return arms.isEmpty() ? first : new Stmt.Compound(first, arms);
  }

  private SetOperator setOperator() {
    SetOperator operator = SetOperator.valueOf(in.next().text().toUpperCase(Locale.ROOT));
    in.takeAny("all", "distinct");
    return operator;
  }

  private Stmt simple() {
    if (in.take("values")) {
      return new Stmt.Values(in.commaSeparated(() -> in.parenthesized(parser::entry)));
    }
    if (in.take("table")) {
      return everything(parser.tables.unaliased());
    }
    return in.take("select") ? select() : parenthesized();
  }

  private Stmt select() {
    List<Expr> distinctOn = in.take("distinct", "on") ? in.parenthesized(parser::entry) : List.of();
    in.takeAny("distinct", "all");
    List<Item> items = in.atBoundary() ? List.of() : items();
    boolean into = in.take("into");
    while (into && !in.atBoundary()) {
      in.skip();
    }
    From from = in.take("from") ? parser.tables.from() : null;
    Expr where = clause("where");
    Stmt.GroupBy groupBy = in.take("group", "by") ? groupBy() : null;
    Expr having = clause("having");
    Map<String, Expr.Window> windows = new LinkedHashMap<>();
    if (in.take("window")) {
      do {
        String name = in.name();
        in.expect("as");
        windows.put(name, parser.calls.window());
      } while (in.take(","));
    }
    return new Stmt.Select(distinctOn, items, into, from, where, groupBy, having, windows);
  }

  @Nullable Expr clause(String word) {
    return in.take(word) ? parser.expression() : null;
  }

  List<Item> items() {
    return in.commaSeparated(this::item);
  }

  private Item item() {
    return parser.attempt(this::knownItem, in::atBoundary).orElseGet(this::unknownItem);
  }

  private Item unknownItem() {
    int offset = in.offset();
    Expr unknown = parser.unknown(() -> in.atBoundary() || in.at("as"));
    String text = in.textFrom(offset);
    return new Item(unknown, in.take("as") ? in.name() : null, text);
  }

  private Item knownItem() {
    int offset = in.offset();
    Expr expr = parser.operators.expression();
    String text = in.textFrom(offset);
    boolean aliased = in.take("as") || (in.atLabel() && !in.atBoundary());
    return new Item(expr, aliased ? in.name() : null, text);
  }

  private Stmt.GroupBy groupBy() {
    in.takeAny("all", "distinct");
    List<Expr> keys = new ArrayList<>();
    List<Expr> rolled = new ArrayList<>();
    boolean grandTotal = true;
    boolean sets = false;
    do {
      sets |= in.at("grouping", "sets");
      grandTotal &= groupingElement(keys, rolled);
    } while (in.take(","));
    return new Stmt.GroupBy(keys, rolled, grandTotal, sets || !rolled.isEmpty());
  }

  /** Sorts an element's terms into the lists, and tells whether one of its sets is empty. */
  private boolean groupingElement(List<Expr> keys, List<Expr> rolled) {
    if (in.postgres() && in.take("grouping", "sets", "(")) {
      boolean empty = false;
      do {
        empty |= groupingElement(rolled, rolled);
      } while (in.take(","));
      in.expect(")");
      return empty;
    }
    if (in.postgres() && in.key(1).equals("(") && in.takeAny("rollup", "cube")) {
      in.parenthesized(parser::entry).forEach(term -> rolled.addAll(terms(term)));
      return true;
    }
    List<Expr> terms = terms(parser.expression());
    keys.addAll(terms);
    return terms.isEmpty();
  }

  private static List<Expr> terms(Expr term) {
    return term instanceof Expr.Row row
        ? row.items().stream().flatMap(item -> terms(item).stream()).toList()
        : List.of(term);
  }

  Ending ending() {
    List<Expr> order = parser.calls.order();
    Expr limit = null;
    Expr offset = null;
    boolean ties = false;
    boolean locks = false;
    while (in.atAny("limit", "offset", "fetch", "for")) {
      if (in.take("limit")) {
        limit = in.take("all") ? Expr.Literal.NULL : count();
        if (in.take(",")) {
          offset = limit;
          limit = count();
        }
      } else if (in.take("offset")) {
        offset = count();
        in.takeAny("row", "rows");
      } else if (in.take("fetch")) {
        limit = fetch();
        ties = in.key(-1).equals("ties");
      } else {
        locks |= !in.at("for", "read");
        do {
          in.skip();
        } while (!in.atBoundary() || in.at(","));
      }
    }
    return new Ending(order, limit, ties, offset, locks);
  }

  private Expr fetch() {
    in.next();
    Expr limit =
        in.atAny("row", "rows") ? new Expr.Literal(Expr.Literal.Sort.NUMBER, "1") : count();
    in.next();
    if (!in.take("with", "ties")) {
      in.expect("only");
    }
    return limit;
  }

  private Expr count() {
    return parser.expression(() -> in.atBoundary() || in.atAny("offset", "row", "rows"));
  }
}
