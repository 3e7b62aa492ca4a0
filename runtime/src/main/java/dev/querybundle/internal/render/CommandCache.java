package dev.querybundle.internal.render;

import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.RenderedStatement;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One statement's rendered commands, in a cache of bounded size. Thread-safe. */
final class CommandCache {
  private static final int MAX_COMMANDS = 256;
  private static final int MAX_REMEMBERED_SLOTS = 4096;

  /**
   * A parameter whose value bears on the SQL.
   *
   * @param exactSize whether a list is written out item by item somewhere
   */
  private record Shaper(Parameter parameter, int index, boolean exactSize) {}

  private final String queryName;
  private final Statement statement;
  private final Map<String, Integer> indexes;
  private final Engine engine;
  private final List<Shaper> shapers = new ArrayList<>();
  private final Map<List<@Nullable Object>, Command> commands = new ConcurrentHashMap<>();
  private int lists;

  CommandCache(String queryName, Statement statement, Map<String, Integer> indexes, Engine engine) {
    this.queryName = queryName;
    this.statement = statement;
    this.indexes = indexes;
    this.engine = engine;
    survey(statement.parts());
  }

  private void survey(List<Sql> parts) {
    for (Sql part : parts) {
      if (part instanceof Sql.Text text) {
        for (Parameter value : text.values()) {
          if (value.isOptional()) {
            note(value, false);
          }
        }
      } else if (part instanceof Sql.In in) {
        lists++;
        note(in.list(), false);
      } else if (part instanceof Sql.Items items) {
        lists++;
        note(items.list(), true);
      } else if (part instanceof Sql.Words words) {
        note(words.parameter(), false);
      } else if (part instanceof Sql.Fragment fragment) {
        fragment.when().forEach(parameter -> note(parameter, false));
        survey(fragment.body());
      } else if (part instanceof Sql.IfAny choice) {
        choice.given().forEach(parameter -> note(parameter, false));
        survey(choice.body());
        survey(choice.otherwise());
      } else {
        ((Sql.Commas) part).items().forEach(item -> survey(item));
      }
    }
  }

  private void note(Parameter parameter, boolean exactSize) {
    Shaper shaper = new Shaper(parameter, indexOf(indexes, parameter), exactSize);
    if (!shapers.contains(shaper)) {
      shapers.add(shaper);
    }
  }

  static int indexOf(Map<String, Integer> indexes, Parameter parameter) {
    Integer index = indexes.get(parameter.name());
    if (index == null) {
      throw new IllegalArgumentException(parameter.name() + " is not a parameter of its query");
    }
    return index;
  }

  /** Whether every call runs the same SQL. */
  boolean isFixed() {
    return shapers.isEmpty();
  }

  Command commandFor(@Nullable Object[] values) {
    @Nullable Object[] traits = new Object[shapers.size()];
    for (int i = 0; i < traits.length; i++) {
      Shaper shaper = shapers.get(i);
      traits[i] = traitOf(shaper, values[shaper.index()]);
    }
    List<@Nullable Object> key = Arrays.asList(traits);
    Command command = commands.get(key);
    return command != null ? command : compile(key, values);
  }

  /** All that the SQL takes from a value. */
  private @Nullable Object traitOf(Shaper shaper, @Nullable Object value) {
    Parameter parameter = shaper.parameter();
    if (value == Call.LEFT_OUT) {
      return value;
    }
    if (value instanceof List<?> items && parameter.form().isList()) {
      if (parameter.form().isIdentifier()) {
        return List.copyOf(items);
      }
      return shaper.exactSize() ? items.size() : engine.listSlots(parameter, items.size(), lists);
    }
    return parameter.form().isIdentifier() ? value : null;
  }

  private Command compile(List<@Nullable Object> key, @Nullable Object[] values) {
    RenderedStatement shape =
        new StatementRenderer(engine, indexes, lists, values).write(statement);
    if (shape.slots().size() > engine.maxSlots()) {
      throw Failures.of(
          ErrorCode.LIMIT_EXCEEDED,
          queryName,
          "a statement can bind at most "
              + engine.maxSlots()
              + " values; only a list after IN may be of any size",
          null);
    }
    Command command = engine.compile(shape, statement.roundings());
    if (shape.slots().size() <= MAX_REMEMBERED_SLOTS) {
      if (commands.size() >= MAX_COMMANDS) {
        commands.clear();
      }
      commands.put(key, command);
    }
    return command;
  }
}
