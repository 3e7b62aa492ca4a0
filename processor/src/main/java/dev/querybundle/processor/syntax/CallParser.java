package dev.querybundle.processor.syntax;

import dev.querybundle.internal.sql.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a call's arguments and clauses, and windows. */
final class CallParser {
  /** PostgreSQL's functions that have words between their arguments. */
  private static final Set<String> WORDY =
      ParserInput.words("extract position substring overlay trim");

  private final Parser parser;
  private final ParserInput in;

  CallParser(Parser parser, ParserInput in) {
    this.parser = parser;
    this.in = in;
  }

  Expr call(@Nullable String schema, String written) {
    String name = Names.key(in.dialect(), written);
    in.expect("(");
    in.takeAny("distinct", "all");
    List<Expr> arguments = new ArrayList<>();
    boolean variadic = false;
    if (in.postgres() && schema == null && WORDY.contains(name)) {
      wordyArguments(name, arguments);
    } else if (!in.take("*") && !in.atAny(")", "order")) {
      do {
        variadic |= in.postgres() && in.take("variadic");
        arguments.add(argument());
      } while (in.take(","));
    }
    List<Expr> order = order();
    in.expect(")");
    if (in.take("within", "group", "(")) {
      // The sorted values are what such an aggregate works on.
      arguments.addAll(order());
      in.expect(")");
    }
    Expr filter = null;
    if (in.take("filter", "(", "where")) {
      filter = parser.entry();
      in.expect(")");
    }
    return new Expr.Call(schema, name, arguments, variadic, order, filter, over());
  }

  private Expr argument() {
    if (in.key(1).equals("=>") || in.key(1).equals(":=")) {
      in.next();
      in.next();
    }
    return parser.expression(() -> in.atAny(",", ")", "order"));
  }

  private void wordyArguments(String name, List<Expr> arguments) {
    if (name.equals("extract")) {
      String field = Names.lower(in.next().text()).replace("'", "");
      arguments.add(new Expr.Literal(Expr.Literal.Sort.STRING, field));
    }
    in.takeAny("both", "leading", "trailing");
    while (!in.at(")")) {
      in.takeAny(",", "from", "for", "in", "placing", "similar", "escape");
      arguments.add(
          name.equals("position") ? parser.operators.arithmetic() : parser.operators.expression());
    }
  }

  private Expr.@Nullable Window over() {
    if (!in.at("over")) {
      return null;
    }
    ParserInput.Mark start = in.mark();
    in.next();
    if (in.at("(")) {
      return window();
    }
    if (in.atBoundary()) {
      // On SQLite the word may be an alias.
      in.reset(start);
      return null;
    }
    return new Expr.Window(in.name(), List.of(), List.of(), List.of(), true);
  }

  Expr.Window window() {
    in.expect("(");
    String base = in.atAny("partition", "order", ")") || atFrame() ? null : in.name();
    List<Expr> partition =
        in.take("partition", "by")
            ? in.commaSeparated(() -> parser.expression(() -> in.atBoundary() || atFrame()))
            : List.of();
    List<Expr> order = order();
    List<Expr> offsets = new ArrayList<>();
    boolean holdsOwnRow = true;
    if (atFrame()) {
      in.next();
      boolean between = in.take("between");
      holdsOwnRow = bound(offsets) <= 0;
      if (between) {
        in.expect("and");
        holdsOwnRow &= bound(offsets) >= 0;
      }
      if (in.take("exclude") && !in.take("ties") && !in.take("no", "others")) {
        holdsOwnRow = false;
        in.next();
        in.take("row");
      }
    }
    in.expect(")");
    return new Expr.Window(base, partition, order, offsets, holdsOwnRow);
  }

  private boolean atFrame() {
    return in.atAny("rows", "range", "groups");
  }

  /** Reads an end of a frame, and gives its side of the current row. */
  private int bound(List<Expr> offsets) {
    if (in.take("current", "row")) {
      return 0;
    }
    if (!in.take("unbounded")) {
      offsets.add(parser.operators.expression());
    }
    return in.next().is("PRECEDING") ? -1 : 1;
  }

  /** The terms of an ORDER BY, if one comes next. */
  List<Expr> order() {
    return in.take("order", "by") ? in.commaSeparated(this::term) : List.of();
  }

  private Expr term() {
    Expr term =
        parser.expression(
            () -> in.atBoundary() || atFrame() || in.atAny("asc", "desc", "nulls", "using"));
    in.takeAny("asc", "desc");
    if (in.take("using")) {
      in.next();
    }
    if (in.take("nulls")) {
      in.next();
    }
    return term;
  }
}
