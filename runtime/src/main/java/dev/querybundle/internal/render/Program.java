package dev.querybundle.internal.render;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.RenderedStatement;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Plan;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.Statement;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A query's statements, prepared for one database. Thread-safe. */
public final class Program {
  private final Query query;
  private final Dialect dialect;
  private final Engine engine;
  private final Parameter[] parameters;
  private final Map<String, Integer> indexes = new HashMap<>();
  private final CommandCache[] templates;
  private final Column[] columns;
  private final int @Nullable [] positions;
  private final boolean onlyReads;
  private final boolean provenRead;
  private final boolean fixed;
  private volatile Command @Nullable [] fixedCommands;
  private volatile boolean manyRows;
  private volatile int rowsPerFetch;

  Program(Query query, Plan plan, Engine engine) {
    this.dialect = plan.dialect();
    this.query = query;
    this.engine = engine;
    this.parameters = query.parameters().toArray(new Parameter[0]);
    this.columns = query.columns().toArray(new Column[0]);
    for (int i = 0; i < parameters.length; i++) {
      indexes.put(parameters[i].name(), i);
    }
    List<Statement> statements = plan.statements();
    this.templates =
        statements.stream()
            .map(statement -> new CommandCache(query.name(), statement, indexes, engine))
            .toArray(CommandCache[]::new);
    this.onlyReads =
        statements.stream().map(Statement::effect).allMatch(RenderedStatement::onlyReads);
    this.provenRead = statements.stream().allMatch(statement -> statement.effect() == Effect.READ);
    this.fixed = Arrays.stream(templates).allMatch(CommandCache::isFixed);
    int[] fromOne = plan.positions().stream().mapToInt(position -> position + 1).toArray();
    this.positions = fromOne.length == 0 ? null : fromOne;
  }

  public Dialect dialect() {
    return dialect;
  }

  public Query query() {
    return query;
  }

  /** The query's columns. Shared: not to be changed. */
  public Column[] columns() {
    return columns;
  }

  /** The columns' JDBC positions, or null if they are found by name. Shared likewise. */
  public int @Nullable [] positions() {
    return positions;
  }

  public boolean onlyReads() {
    return onlyReads;
  }

  public boolean isProvenRead() {
    return provenRead;
  }

  /** Whether a call has been seen to give more rows than one fetch holds. */
  public boolean hasGivenManyRows() {
    return manyRows;
  }

  public void noteManyRows() {
    manyRows = true;
  }

  /** How many of the rows that were last seen would fit in one fetch; 0 before any was seen. */
  public int rowsPerFetch() {
    return rowsPerFetch;
  }

  public void setRowsPerFetch(int rows) {
    rowsPerFetch = rows;
  }

  /** Starts to collect one call's values. */
  public Call newCall() {
    return new Call(this, parameters, engine);
  }

  int indexOf(Parameter parameter) {
    return CommandCache.indexOf(indexes, parameter);
  }

  Command[] commandsFor(@Nullable Object[] values) {
    Command[] commands = fixedCommands;
    if (commands == null) {
      commands = new Command[templates.length];
      for (int i = 0; i < commands.length; i++) {
        commands[i] = templates[i].commandFor(values);
      }
      if (fixed) {
        fixedCommands = commands;
      }
    }
    return commands;
  }
}
