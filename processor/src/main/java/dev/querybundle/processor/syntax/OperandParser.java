package dev.querybundle.processor.syntax;

import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.processor.syntax.Expr.Literal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Parses the operands of an expression. */
final class OperandParser {
  private static final Set<String> CLOCKS =
      ParserInput.words("current_date current_time current_timestamp");
  private static final Set<String> POSTGRES_VALUES =
      ParserInput.words(
          "localtime localtimestamp current_user session_user user current_role current_catalog"
              + " current_schema");
  private static final Set<String> INTERVAL_FIELDS =
      ParserInput.words("year month day hour minute second to");

  private final Parser parser;
  private final ParserInput in;

  OperandParser(Parser parser, ParserInput in) {
    this.parser = parser;
    this.in = in;
  }

  Expr operand() {
    return suffixed(primary());
  }

  Expr suffixed(Expr primary) {
    Expr operand = primary;
    while (in.postgres() && in.atAny("::", "[", ".")) {
      in.descend();
      if (in.take("::")) {
        operand = new Expr.Cast(operand, typeName());
      } else if (in.take(".")) {
        operand = new Expr.Part(operand, List.of(), false, in.take("*") ? "*" : in.name());
      } else {
        operand = subscript(operand);
      }
    }
    return operand;
  }

  private Expr subscript(Expr whole) {
    in.expect("[");
    List<Expr> bounds = new ArrayList<>();
    boolean slice = false;
    while (!in.take("]")) {
      if (in.take(":")) {
        slice = true;
      } else {
        bounds.add(parser.operators.expression());
      }
    }
    return new Expr.Part(whole, bounds, slice, "");
  }

  private Expr primary() {
    return switch (in.kind(0)) {
      case NUMBER -> new Literal(Literal.Sort.NUMBER, in.next().text().replace("_", ""));
      case STRING -> in.sqlite() && in.key(1).equals(".") ? named() : string();
      case PARAMETER -> parameter(in.next());
      case QUOTED_NAME -> named();
      case WORD -> word();
      default -> symbol();
    };
  }

  private Expr symbol() {
    if (in.at("*")) {
      return new Expr.Star(List.of(), in.next().start(), in.end());
    }
    if (in.at("(") && parser.queries.atQuery(1)) {
      return subquery(Expr.Subquery.Use.VALUE);
    }
    List<Expr> items = in.parenthesized(parser::entry);
    return items.size() == 1 ? items.get(0) : new Expr.Row(items);
  }

  private static Expr parameter(Token token) {
    Expr parameter = Expr.Parameter.of(token);
    if (parameter == null) {
      throw new ParserInput.Lost();
    }
    return parameter;
  }

  private Literal string() {
    Token token = in.next();
    boolean plain = token.text().startsWith("'");
    while (in.postgres() && in.kind(0) == Token.Kind.STRING) {
      plain = false;
      in.next();
    }
    return plain
        ? new Literal(Literal.Sort.STRING, token.content())
        : new Literal(Literal.Sort.ENCODED, token.text() + in.end());
  }

  private Expr word() {
    String word = in.key();
    boolean called = in.key(1).equals("(");
    if (in.take("null")) {
      return Literal.NULL;
    } else if (!in.key(1).equals(".") && in.takeAny("true", "false")) {
      return word.equals("true") ? Literal.TRUE : Literal.FALSE;
    } else if (in.take("default")) {
      return new Expr.Default();
    } else if (in.take("case")) {
      return caseExpression();
    } else if (in.take("cast", "(")) {
      return cast();
    } else if (called && in.take("exists")) {
      return subquery(Expr.Subquery.Use.EXISTS);
    } else if (CLOCKS.contains(word) || (in.postgres() && POSTGRES_VALUES.contains(word))) {
      in.next();
      return Expr.Call.builtIn(word, called ? in.parenthesized(parser::entry) : List.of());
    }
    return in.postgres() ? postgresWord(called) : named();
  }

  private Expr postgresWord(boolean called) {
    if (in.take("array")) {
      return called ? subquery(Expr.Subquery.Use.ARRAY) : array();
    }
    if (called && in.take("row")) {
      return new Expr.Row(in.parenthesized(parser::entry));
    }
    int after = called ? in.pastBracket(1) : 1;
    boolean typed =
        in.kind(after) == Token.Kind.STRING
            || (in.key(after).startsWith("with") && in.key(after + 1).equals("time"))
            || in.at("double", "precision")
            || in.at("character", "varying");
    if (!typed) {
      return named();
    }
    String type = typeName();
    if (in.kind(0) != Token.Kind.STRING) {
      throw new ParserInput.Lost();
    }
    Literal text = string();
    skipIntervalFields(type);
    return new Expr.Cast(text, type);
  }

  private Expr named() {
    int start = in.offset();
    List<String> path = in.path();
    if (in.take(".", "*")) {
      return new Expr.Star(path, start, in.end());
    }
    String name = path.remove(path.size() - 1);
    if (in.at("(")) {
      return parser.calls.call(path.isEmpty() ? null : path.get(path.size() - 1), name);
    }
    return new Expr.Reference(path, name);
  }

  private Expr subquery(Expr.Subquery.Use use) {
    return new Expr.Subquery(use, parser.queries.parenthesized());
  }

  private Expr array() {
    in.expect("[");
    List<Expr> items =
        in.at("]") ? List.of() : in.commaSeparated(() -> in.at("[") ? array() : parser.entry());
    in.expect("]");
    return new Expr.Array(items);
  }

  private Expr caseExpression() {
    Expr operand = in.at("when") ? null : caseEntry();
    List<Expr.When> branches = new ArrayList<>();
    while (in.take("when")) {
      int offset = in.offset();
      Expr condition = caseEntry();
      in.expect("then");
      branches.add(new Expr.When(condition, caseEntry(), offset));
    }
    Expr otherwise = in.take("else") ? caseEntry() : Literal.NULL;
    in.expect("end");
    return new Expr.Case(operand, branches, otherwise);
  }

  private Expr caseEntry() {
    return parser.expression(() -> in.atAny("when", "then", "else", "end"));
  }

  private Expr cast() {
    Expr operand = parser.expression(() -> in.at("as"));
    in.expect("as");
    int start = in.offset();
    in.skipTo(")");
    String type = Names.lower(in.textFrom(start));
    in.expect(")");
    return new Expr.Cast(operand, type);
  }

  private String typeName() {
    int start = in.offset();
    in.take("national");
    String first = in.path().get(0);
    in.takeAny("precision", "varying");
    if (in.at("(")) {
      in.skip();
    }
    if (!in.take("with", "time", "zone")) {
      in.take("without", "time", "zone");
    }
    skipIntervalFields(first);
    in.take("array");
    while (in.at("[")) {
      in.skip();
    }
    return Names.lower(in.textFrom(start));
  }

  private void skipIntervalFields(String type) {
    while (type.equals("interval") && (INTERVAL_FIELDS.contains(in.key()) || in.at("("))) {
      in.skip();
    }
  }
}
