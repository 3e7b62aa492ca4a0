package dev.querybundle.internal.render;

import dev.querybundle.ErrorCode;
import dev.querybundle.Patch;
import dev.querybundle.QueryException;
import dev.querybundle.QueryListener;
import dev.querybundle.internal.check.Mismatch;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.InvalidValueException;
import dev.querybundle.spi.Arguments;
import dev.querybundle.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One call of a query: its parameter values, and the commands rendered for them. */
public final class Call implements Arguments {
  static final Object LEFT_OUT = new Object();

  private static final Command[] NOT_YET = {};

  private final Program program;
  private final Parameter[] parameters;
  private final Engine engine;
  private final @Nullable Object[] values;
  private Command[] commands = NOT_YET;
  private List<QueryListener> listeners = List.of();

  Call(Program program, Parameter[] parameters, Engine engine) {
    this.program = program;
    this.parameters = parameters;
    this.engine = engine;
    this.values = new Object[parameters.length];
    Arrays.fill(values, LEFT_OUT);
  }

  @Override
  public void set(int index, @Nullable Object value) {
    values[index] = value;
  }

  /** Gives the Db's listeners, among which are its supplied converters. */
  public void findConvertersIn(List<QueryListener> all) {
    listeners = all;
  }

  @Override
  public <C> C converter(Class<C> type) {
    return SuppliedConverter.find(listeners, type, program.query().name());
  }

  /** Applies defaults, refuses what the engine cannot hold, and settles the SQL. */
  public void complete() {
    for (int i = 0; i < values.length; i++) {
      Parameter parameter = parameters[i];
      Object value = values[i] == LEFT_OUT ? defaultOf(parameter) : values[i];
      if (parameter.isFlag()) {
        values[i] = Objects.equals(value, true) ? value : LEFT_OUT;
        continue;
      }
      values[i] =
          value == LEFT_OUT || parameter.form().isIdentifier() ? value : accept(parameter, value);
    }
    commands = program.commandsFor(values);
  }

  private static @Nullable Object defaultOf(Parameter parameter) {
    Patch<Object> fallback = parameter.defaultValue();
    if (fallback.isGiven()) {
      return fallback.value();
    }
    if (!parameter.isOptional()) {
      throw notProvided(parameter, "");
    }
    return LEFT_OUT;
  }

  private @Nullable Object accept(Parameter parameter, @Nullable Object value) {
    if (!parameter.form().isList()) {
      return acceptOne(parameter, value);
    }
    if (value == null) {
      return Collections.singletonList(null);
    }
    List<?> items = (List<?>) value;
    List<@Nullable Object> accepted = new ArrayList<>(items.size());
    for (Object item : items) {
      accepted.add(
          parameter.fields().isEmpty()
              ? acceptOne(parameter, item)
              : acceptRow(parameter.fields(), (List<?>) item));
    }
    return accepted;
  }

  private List<@Nullable Object> acceptRow(List<Parameter> fields, List<?> row) {
    List<@Nullable Object> accepted = new ArrayList<>(fields.size());
    for (Parameter field : fields) {
      accepted.add(acceptOne(field, row.get(accepted.size())));
    }
    return accepted;
  }

  private @Nullable Object acceptOne(Parameter parameter, @Nullable Object value) {
    if (value == null) {
      return null;
    }
    try {
      return engine.accept(parameter, value);
    } catch (InvalidValueException e) {
      throw Mismatch.of(parameter, e.description(), value);
    }
  }

  public Program program() {
    return program;
  }

  /** The values as the engine binds them. */
  public @Nullable Object[] values() {
    return values;
  }

  /** The commands, in order. Shared: not to be changed. */
  public Command[] commands() {
    return commands;
  }

  public List<String> sqlStatements() {
    String[] sql = new String[commands.length];
    for (int i = 0; i < sql.length; i++) {
      sql[i] = commands[i].sql();
    }
    return List.of(sql);
  }

  /** The words of an identifiers parameter, without repeats; none if it was left out. */
  public List<String> words(Parameter identifiers) {
    return values[program.indexOf(identifiers)] instanceof List<?> words
        ? words.stream().map(String::valueOf).distinct().toList()
        : List.of();
  }

  static QueryException notProvided(Parameter parameter, String why) {
    return new QueryException(
        ErrorCode.PARAMETER_NOT_PROVIDED,
        parameter.query() + ": parameter " + parameter.name() + " was not provided" + why,
        Map.of("parameter_name", parameter.name()),
        null);
  }
}
