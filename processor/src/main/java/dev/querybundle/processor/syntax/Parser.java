package dev.querybundle.processor.syntax;

import dev.querybundle.Dialect;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Parses one statement of either dialect. */
public final class Parser {
  /** The most levels of brackets, subqueries and operators that may nest. */
  public static final int DEEPEST = 150;

  final ParserInput in;
  final OperatorParser operators;
  final OperandParser operands;
  final CallParser calls;
  final QueryParser queries;
  final FromParser tables;
  final WriteParser writes;

  final boolean castsTests;

  private Parser(ParserInput in, boolean castsTests) {
    this.in = in;
    this.castsTests = castsTests;
    this.operators = new OperatorParser(this, in);
    this.operands = new OperandParser(this, in);
    this.calls = new CallParser(this, in);
    this.queries = new QueryParser(this, in);
    this.tables = new FromParser(this, in);
    this.writes = new WriteParser(this, in);
  }

  /**
   * Parses any text.
   *
   * @throws TooDeep if it nests past {@link #DEEPEST}
   */
  public static Stmt parse(String sql, Dialect dialect) {
    return parse(sql, dialect, false);
  }

  /**
   * Parses any text.
   *
   * @param castsTests whether to read {@code a NOTNULL::int}, of which edition 1 must know nothing
   */
  public static Stmt parse(String sql, Dialect dialect, boolean castsTests) {
    return new Parser(new ParserInput(sql, dialect), castsTests).top();
  }

  private Stmt top() {
    if (atStatement()) {
      return enclosed();
    }
    String verb = in.key();
    boolean hasInner = in.at("explain");
    while (!in.atEnd()) {
      hasInner |= verb.equals("create") && in.at("table");
      boolean afterAs = in.at("as");
      in.skip();
      if (hasInner && (afterAs || verb.equals("explain")) && atStatement() && !atOptions(verb)) {
        return new Stmt.Command(verb, enclosed());
      }
    }
    return new Stmt.Command(verb, null);
  }

  private boolean atOptions(String verb) {
    return verb.equals("explain") && in.at("(") && !queries.atQuery(0);
  }

  private boolean atStatement() {
    return in.atAny("select", "values", "with", "table", "(") || writes.atWrite();
  }

  /** A statement that runs to a closing parenthesis or the end; unknown if it cannot be read. */
  Stmt enclosed() {
    ParserInput.Mark start = in.mark();
    Optional<Stmt> known = attempt(queries::statement, () -> in.atEnd() || in.atAny(")", "with"));
    boolean isWrite = skipEnclosed();
    return known.orElseGet(() -> new Stmt.Unknown(in.since(start), isWrite));
  }

  /** Moves to the end of a statement, and tells whether it is a write. */
  private boolean skipEnclosed() {
    boolean isWrite = writes.atWrite();
    while (!in.atEnd() && !in.at(")")) {
      isWrite |= in.key(-1).equals(")") && writes.atWrite();
      in.skip();
    }
    return isWrite;
  }

  /** An expression that ends an entry or a clause; unknown if it cannot be read to there. */
  Expr expression() {
    return expression(in::atBoundary);
  }

  Expr expression(BooleanSupplier ends) {
    return attempt(operators::expression, ends).orElseGet(() -> unknown(ends));
  }

  Expr unknown(BooleanSupplier ends) {
    ParserInput.Mark start = in.mark();
    int cases = 0;
    while (!in.atEnd() && !in.atAny(")", "]") && (cases > 0 || !ends.getAsBoolean())) {
      cases += in.at("case") ? 1 : in.at("end") ? -1 : 0;
      // These pairs hold a word that would otherwise start a clause.
      if (!in.take("distinct", "from") && !in.take("within", "group") && !in.take("with", "time")) {
        in.skip();
      }
    }
    return new Expr.Unknown(in.since(start));
  }

  /** An expression inside brackets, where only a comma or their end can end it. */
  Expr entry() {
    return expression(() -> in.atAny(",", ")", "]"));
  }

  /** Reads a part that runs up to an end that is known, or else stays where it is. */
  <T> Optional<T> attempt(Supplier<T> part, BooleanSupplier ends) {
    ParserInput.Mark start = in.mark();
    try {
      T known = part.get();
      if (ends.getAsBoolean()) {
        return Optional.of(known);
      }
    } catch (ParserInput.Lost lost) {
      // The caller takes the text as unknown.
    }
    in.reset(start);
    return Optional.empty();
  }
}
