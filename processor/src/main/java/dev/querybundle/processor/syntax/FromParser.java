package dev.querybundle.processor.syntax;

import dev.querybundle.processor.syntax.From.Alias;
import dev.querybundle.processor.syntax.From.Join;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads FROM clauses. */
final class FromParser {
  private static final Set<String> JOIN_WORDS =
      ParserInput.words("join inner left right full cross natural outer");
  private static final Set<String> NO_ALIAS =
      ParserInput.words("using set indexed not tablesample");

  private final Parser parser;
  private final ParserInput in;

  FromParser(Parser parser, ParserInput in) {
    this.parser = parser;
    this.in = in;
  }

  /** A comma binds looser than JOIN on PostgreSQL, and is just another join on SQLite. */
  From from() {
    From first = joined();
    List<Join> joins = new ArrayList<>();
    while (in.take(",")) {
      joins.add(new Join(false, false, false, joined(), null, List.of(), in.offset()));
    }
    return joins.isEmpty() ? first : new From.Joined(first, joins);
  }

  From joined() {
    int depth = in.descend();
    From first = table();
    List<Join> joins = new ArrayList<>();
    while (atJoin() || (in.sqlite() && in.at(","))) {
      joins.add(join());
    }
    in.ascend(depth);
    return joins.isEmpty() ? first : new From.Joined(first, joins);
  }

  boolean atJoin() {
    return JOIN_WORDS.contains(in.key());
  }

  private Join join() {
    int offset = in.offset();
    Set<String> words = new HashSet<>();
    while (!in.takeAny("join", ",")) {
      words.add(in.key());
      in.next();
    }
    boolean natural = words.contains("natural");
    // In "a JOIN b JOIN c ON x ON y" PostgreSQL joins b and c first.
    From right = in.postgres() && !natural && !words.contains("cross") ? joined() : table();
    Expr on = null;
    List<String> using = List.of();
    if (!in.at("on", "conflict") && in.take("on")) {
      on =
          parser.expression(
              () -> in.atBoundary() || (atJoin() && !in.key(1).equals("(")) || in.at("join"));
    } else if (in.take("using")) {
      using = in.parenthesized(in::name);
      if (in.take("as")) {
        in.name();
      }
    }
    boolean left = words.contains("left") || words.contains("full");
    boolean keepsRight = words.contains("right") || words.contains("full");
    return new Join(left, keepsRight, natural, right, on, using, offset);
  }

  private From table() {
    boolean lateral = in.postgres() && in.take("lateral");
    if (in.at("(")) {
      if (parser.queries.atQuery(1)) {
        return new From.Derived(parser.queries.parenthesized(), lateral, alias());
      }
      in.next();
      From inner = from();
      in.expect(")");
      return new From.Nested(inner, alias());
    }
    if (in.postgres() && in.take("rows", "from")) {
      return function(in.parenthesized(parser::entry));
    }
    From plain = unaliased();
    if (plain instanceof From.Table table) {
      return new From.Table(table.schema(), table.name(), alias(), hints());
    }
    return function(((From.Function) plain).calls());
  }

  private From function(List<Expr> calls) {
    boolean ordinality = in.take("with", "ordinality");
    return new From.Function(calls, ordinality, alias());
  }

  /** A table's name or a function's call. */
  From unaliased() {
    From.Table table = name();
    return in.at("(")
        ? new From.Function(
            List.of(parser.calls.call(table.schema(), table.name())), false, Alias.NONE)
        : table;
  }

  From.Table name() {
    boolean parenthesized = in.postgres() && in.take("only") && in.take("(");
    List<String> path = in.path();
    if (parenthesized) {
      in.expect(")");
    }
    in.take("*");
    String name = path.get(path.size() - 1);
    String schema = path.size() > 1 ? path.get(path.size() - 2) : null;
    return new From.Table(schema, name, Alias.NONE, List.of());
  }

  /** The table of an UPDATE, DELETE or MERGE. */
  From.Table target() {
    From.Table table = name();
    return new From.Table(table.schema(), table.name(), alias(), hints());
  }

  private Alias alias() {
    boolean marked = in.take("as");
    if (!marked && (!in.atLabel() || in.atBoundary() || atJoin() || NO_ALIAS.contains(in.key()))) {
      return Alias.NONE;
    }
    String name = in.at("(") ? null : in.name();
    return new Alias(name, in.at("(") ? in.parenthesized(this::aliasColumn) : List.of());
  }

  private String aliasColumn() {
    String name = in.name();
    in.skipTo(",", ")");
    return name;
  }

  /** Moves past INDEXED BY and TABLESAMPLE, and gives the expressions that they hold. */
  private List<Expr> hints() {
    List<Expr> arguments = new ArrayList<>();
    if (in.take("indexed", "by")) {
      in.name();
    } else if (in.take("tablesample")) {
      in.path();
      do {
        arguments.addAll(in.parenthesized(parser::entry));
      } while (in.take("repeatable"));
    } else {
      in.take("not", "indexed");
    }
    return arguments;
  }
}
