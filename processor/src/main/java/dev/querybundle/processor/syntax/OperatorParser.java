package dev.querybundle.processor.syntax;

import dev.querybundle.internal.sql.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads operators by each dialect's precedence. */
final class OperatorParser {
  /** From loosest to tightest. The dialects place some operators on different levels. */
  private enum Level {
    NONE,
    OR,
    AND,
    NOT,
    IS,
    COMPARISON,
    RANGE,
    OTHER,
    SUM,
    PRODUCT,
    POWER,
    ZONE,
    COLLATE,
    SIGN
  }

  private static final Set<String> PUNCTUATION = ParserInput.words("( ) [ ] , ; . : :: := =>");

  /** The levels that differ between dialects: of a prefix such as ~, of =, of IN and of ||. */
  private record Grammar(
      Level prefix, Level equality, Level range, Level concatenation, Set<String> ranges) {}

  private static final Grammar SQLITE =
      new Grammar(
          Level.SIGN,
          Level.IS,
          Level.IS,
          Level.POWER,
          ParserInput.words("between in like glob regexp match"));
  private static final Grammar POSTGRES =
      new Grammar(
          Level.OTHER,
          Level.COMPARISON,
          Level.RANGE,
          Level.OTHER,
          ParserInput.words("between in like ilike similar"));

  private final Parser parser;
  private final ParserInput in;
  private final Grammar grammar;

  OperatorParser(Parser parser, ParserInput in) {
    this.parser = parser;
    this.in = in;
    this.grammar =
        switch (in.dialect()) {
          case SQLITE -> SQLITE;
          case POSTGRESQL -> POSTGRES;
        };
  }

  Expr expression() {
    return above(Level.NONE);
  }

  /** An expression that stops before IN, LIKE and their kin. */
  Expr arithmetic() {
    return above(Level.RANGE);
  }

  private Expr above(Level floor) {
    int depth = in.descend();
    Expr left = prefixed();
    for (Level level = level(); level.compareTo(floor) > 0; level = level()) {
      Expr whole = infix(left, level);
      // Only a chain of plain operators is walked by a loop, so any other link is a level.
      if (!(whole instanceof Expr.Binary || whole instanceof Expr.Junction)) {
        in.descend();
      }
      left = parser.castsTests && in.at("::") ? parser.operands.suffixed(whole) : whole;
    }
    in.ascend(depth);
    return left;
  }

  private Expr prefixed() {
    if (in.take("not")) {
      return new Expr.Not(above(Level.NOT));
    }
    if (!atOperator() || in.at("*")) {
      return parser.operands.operand();
    }
    String operator = in.next().text();
    boolean sign = operator.equals("-") || operator.equals("+");
    Expr operand = above(sign ? Level.SIGN : grammar.prefix());
    if (operator.equals("-")
        && operand instanceof Expr.Literal number
        && number.sort() == Expr.Literal.Sort.NUMBER
        && !number.text().startsWith("-")) {
      return new Expr.Literal(number.sort(), "-" + number.text());
    }
    return new Expr.Prefix(operator, operand);
  }

  private boolean atOperator() {
    return in.kind(0) == Token.Kind.SYMBOL && !PUNCTUATION.contains(in.key());
  }

  private Level level() {
    String word = in.at("not") ? in.key(1) : in.key();
    if (grammar.ranges().contains(word)) {
      boolean other = word.equals("similar") && !in.key(in.at("not") ? 2 : 1).equals("to");
      return other ? Level.NONE : grammar.range();
    }
    return switch (in.key()) {
      case "or" -> Level.OR;
      case "and" -> Level.AND;
      case "is", "isnull", "notnull" -> Level.IS;
      case "not" -> word.equals("null") ? Level.IS : Level.NONE;
      case "=", "==", "<>", "!=" -> grammar.equality();
      case "<", ">", "<=", ">=" -> Level.COMPARISON;
      case "+", "-" -> Level.SUM;
      case "*", "/", "%" -> Level.PRODUCT;
      case "^" -> Level.POWER;
      case "||", "->", "->>" -> grammar.concatenation();
      case "collate" -> Level.COLLATE;
      case "at" -> in.at("at", "time") || in.at("at", "local") ? Level.ZONE : Level.NONE;
      case "overlaps", "operator" ->
          in.postgres() && in.key(1).equals("(") ? Level.OTHER : Level.NONE;
      default -> atOperator() ? Level.OTHER : Level.NONE;
    };
  }

  private Expr infix(Expr left, Level level) {
    int offset = in.offset();
    if (level == Level.OR || level == Level.AND) {
      List<Expr> operands = new ArrayList<>(List.of(left));
      while (in.take(level == Level.AND ? "and" : "or")) {
        operands.add(above(level));
      }
      return new Expr.Junction(level == Level.AND, operands);
    }
    if (in.take("not")) {
      return new Expr.Not(
          in.take("null") ? new Expr.Is(left, Expr.Literal.NULL, offset) : infix(left, level));
    }
    String operator = in.key();
    in.next();
    return switch (operator) {
      case "isnull" -> new Expr.Is(left, Expr.Literal.NULL, offset);
      case "notnull" -> new Expr.Not(new Expr.Is(left, Expr.Literal.NULL, offset));
      case "is" -> is(left, offset);
      case "between" -> between(left, level, offset);
      case "in" -> in(left, offset);
      case "like", "ilike", "glob", "regexp", "match", "similar" ->
          match(operator, left, level, offset);
      case "collate" -> new Expr.Collate(left, String.join(".", in.path()));
      case "at" -> zone(left);
      case "operator" -> binary(qualifiedOperator(), left, level, offset);
      case "==" -> binary(in.sqlite() ? "=" : "==", left, level, offset);
      case "!=" -> binary("<>", left, level, offset);
      default -> binary(operator, left, level, offset);
    };
  }

  private Expr binary(String operator, Expr left, Level level, int offset) {
    return atQuantifier()
        ? quantified(operator, left, offset)
        : new Expr.Binary(operator, left, above(level), offset);
  }

  private boolean atQuantifier() {
    return in.postgres() && in.atAny("any", "some", "all") && in.key(1).equals("(");
  }

  private Expr quantified(String operator, Expr left, int offset) {
    boolean all = in.next().is("ALL");
    return new Expr.Quantified(operator, left, all, parser.operands.operand(), offset);
  }

  private String qualifiedOperator() {
    in.expect("(");
    while (in.key(1).equals(".")) {
      in.next();
      in.next();
    }
    String operator = in.next().text();
    in.expect(")");
    return operator;
  }

  private Expr is(Expr left, int offset) {
    boolean negated = in.take("not");
    boolean distinct = in.take("distinct", "from");
    Expr test;
    if (distinct || in.sqlite()) {
      test = new Expr.Is(left, above(Level.IS), offset);
    } else if (in.takeAny("null", "unknown")) {
      test = new Expr.Is(left, Expr.Literal.NULL, offset);
    } else if (in.atAny("true", "false")) {
      test =
          new Expr.Is(left, in.next().is("TRUE") ? Expr.Literal.TRUE : Expr.Literal.FALSE, offset);
    } else {
      in.takeAny("nfc", "nfd", "nfkc", "nfkd");
      if (!in.takeAny("json", "document", "normalized")) {
        throw new ParserInput.Lost();
      }
      in.takeAny("value", "array", "object", "scalar");
      if (in.take("with", "unique") || in.take("without", "unique")) {
        in.take("keys");
      }
      test = Expr.Call.builtIn("is_normalized", List.of(left));
    }
    return negated != distinct ? new Expr.Not(test) : test;
  }

  private Expr between(Expr left, Level level, int offset) {
    if (in.postgres()) {
      in.takeAny("symmetric", "asymmetric");
    }
    Expr low = above(Level.NOT);
    in.expect("and");
    return new Expr.Between(left, low, above(level), offset);
  }

  private Expr in(Expr left, int offset) {
    Stmt rows;
    if (!in.at("(")) {
      rows = QueryParser.everything(parser.tables.unaliased());
    } else if (parser.queries.atQuery(1)) {
      rows = parser.queries.parenthesized();
    } else {
      return new Expr.In(left, in.parenthesized(parser::entry), offset);
    }
    Expr right = new Expr.Subquery(Expr.Subquery.Use.VALUE, rows);
    return new Expr.Quantified("=", left, false, right, offset);
  }

  private Expr match(String operator, Expr left, Level level, int offset) {
    if (operator.equals("similar")) {
      in.expect("to");
    }
    if (atQuantifier()) {
      // The negation of LIKE ANY is not NOT LIKE ANY, so nothing may be concluded from either.
      return quantified(operator, left, offset);
    }
    List<Expr> operands = new ArrayList<>(List.of(left, above(level)));
    if (in.take("escape")) {
      operands.add(above(level));
    }
    return new Expr.Match(operator, operands);
  }

  private Expr zone(Expr left) {
    if (in.take("local")) {
      return Expr.Call.builtIn("timezone", List.of(left));
    }
    in.expect("time", "zone");
    return Expr.Call.builtIn("timezone", List.of(above(Level.ZONE), left));
  }
}
