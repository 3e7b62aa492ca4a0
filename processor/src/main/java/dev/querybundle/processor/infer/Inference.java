package dev.querybundle.processor.infer;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.infer.function.FunctionCalls;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.syntax.Parser;
import dev.querybundle.processor.syntax.Stmt;
import dev.querybundle.processor.syntax.TooDeepException;
import dev.querybundle.spi.Effect;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The state of one pass over a statement or a view. */
public final class Inference {
  private static final int DEEPEST = 2 * Parser.DEEPEST;
  private static final int MOST_STEPS = 5_000_000;

  public final Schema schema;
  public final Parameters parameters;
  public final Expressions expressions = new Expressions(this);
  public final Conditions conditions = new Conditions(this);
  public final Choices choices = new Choices(this);
  public final FunctionCalls calls = new FunctionCalls(this);
  public final JsonBuilders json = new JsonBuilders(this);
  final Queries queries = new Queries(this);
  final Joins joins = new Joins(this);
  final Writes writes = new Writes(this);

  final SqliteDecimals decimals = new SqliteDecimals();
  final Resolved resolved = new Resolved();
  final Set<Finding> findings = new LinkedHashSet<>();
  final Map<Integer, Analysis.Star> stars = new TreeMap<>();
  final int statement;

  /** Grows with each value that may differ when it is computed again. */
  public int volatileCalls;

  /** Whether a set or an aggregate is where the walk cannot follow it, so that no count holds. */
  public boolean uncountable;

  private final Map<List<Object>, Fact> identities = new HashMap<>();
  private Effect effect = Effect.READ;
  private int placesThatMayWrite;
  private int depth;
  private int steps;

  Inference(Schema schema, Parameters parameters, int statement, int depth) {
    this.schema = schema;
    this.parameters = parameters;
    this.statement = statement;
    this.depth = depth;
  }

  Shape walk(Stmt parsed) {
    return queries.shape(parsed, new Scope(this, null, FromClause.none()));
  }

  /** A choice between rules switches on this, so that a new dialect cannot inherit one unseen. */
  public Dialect dialect() {
    return schema.dialect();
  }

  /** Guards what only PostgreSQL has. Its negation does not mean SQLite. */
  public boolean postgres() {
    return dialect() == Dialect.POSTGRESQL;
  }

  /** Guards what only SQLite has. */
  public boolean sqlite() {
    return dialect() == Dialect.SQLITE;
  }

  /** Guards the proofs of non-null that only the fullest detail has. */
  public boolean provesMore() {
    return schema.detail == Probe.Detail.FULL;
  }

  public boolean same(String first, @Nullable String second) {
    return Names.same(schema.dialect(), first, second);
  }

  /** The fact that an operation's result is not null, shared by all with the same operands. */
  public Fact identity(Object operation, List<Value> operands) {
    List<Object> key = new ArrayList<>(Value.presences(operands));
    key.add(operation);
    return identities.computeIfAbsent(key, unused -> new Fact());
  }

  public Value value(Object operation, List<Value> operands, Nulls nulls, Content content) {
    return new Value(content, nulls.link(identity(operation, operands), operands));
  }

  void report(Message message, int offset, String... arguments) {
    findings.add(Finding.of(message, statement, offset, arguments));
  }

  Effect effect() {
    return effect;
  }

  /** Whether just one part of the statement may write or lock. */
  boolean writesInOnePlace() {
    return placesThatMayWrite == 1;
  }

  public void mayHave(Effect other) {
    placesThatMayWrite += other == Effect.CALL ? 1 : 0;
    effect = effect.compareTo(other) >= 0 ? effect : other;
  }

  /** Takes in text that could not be parsed, which at best is not proven to only read. */
  void skipped(List<Token> tokens) {
    mayHave(Effect.SELECT);
    volatileCalls++;
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      boolean called = i + 1 < tokens.size() && tokens.get(i + 1).is("(");
      if (token.isAny("INSERT", "UPDATE", "DELETE", "MERGE", "SHARE", "INTO")) {
        mayHave(Effect.CALL);
      } else if (called && token.kind() != Token.Kind.SYMBOL) {
        calls.noteHiddenCall(Names.lower(token.unquoted()));
      }
    }
  }

  int depth() {
    return depth;
  }

  /** Counts a level of the walk, which views and common tables can make deeper than the text. */
  void enter() {
    if (++depth > DEEPEST) {
      throw new TooDeepException(DEEPEST + " levels, with its views and common tables", 0);
    }
    if (++steps > MOST_STEPS) {
      throw new TooDeepException(MOST_STEPS + " steps of analysis", 0);
    }
  }

  void leave() {
    depth--;
  }
}
