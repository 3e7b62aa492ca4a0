package dev.querybundle.internal.render;

import dev.querybundle.internal.check.Identifiers;
import dev.querybundle.internal.check.Mismatch;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.RenderedStatement;
import dev.querybundle.internal.jdbc.Slot;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Renders the variant of a statement that one call needs. Of the values, only identifiers reach the
 * text.
 */
final class StatementRenderer {
  private final Engine engine;
  private final Map<String, Integer> indexes;
  private final int lists;
  private final @Nullable Object[] values;
  private final List<String> runs = new ArrayList<>();
  private final List<Slot> slots = new ArrayList<>();
  private final StringBuilder run = new StringBuilder();
  private final List<Sql.Fragment> incomplete = new ArrayList<>();
  private final Set<String> used = new HashSet<>();
  private @Nullable Parameter firstDropped;

  StatementRenderer(
      Engine engine, Map<String, Integer> indexes, int lists, @Nullable Object[] values) {
    this.engine = engine;
    this.indexes = indexes;
    this.lists = lists;
    this.values = values;
  }

  RenderedStatement write(Statement statement) {
    write(statement.parts());
    for (Sql.Fragment fragment : incomplete) {
      refuseIfIgnored(fragment);
    }
    runs.add(run.toString());
    return new RenderedStatement(statement.effect(), List.copyOf(runs), List.copyOf(slots));
  }

  private void write(List<Sql> parts) {
    for (Sql part : parts) {
      if (part instanceof Sql.Text text) {
        for (int i = 0; i < text.values().size(); i++) {
          run.append(text.runs().get(i));
          slot(text.values().get(i), Slot.WHOLE);
        }
        run.append(text.runs().get(text.values().size()));
      } else if (part instanceof Sql.In in) {
        in(in.list(), in.negated());
      } else if (part instanceof Sql.Items items) {
        itemsOrIn(items.list());
      } else if (part instanceof Sql.Words words) {
        words(words.parameter());
      } else if (part instanceof Sql.Fragment fragment) {
        fragment(fragment);
      } else if (part instanceof Sql.IfAny choice) {
        choose(choice);
      } else {
        commas((Sql.Commas) part);
      }
    }
  }

  private void in(Parameter list, boolean negated) {
    if (!list.fields().isEmpty()) {
      inRows(list, negated);
      return;
    }
    int count = engine.listSlots(list, sizeOf(list), lists);
    if (count == Engine.WHOLE_LIST) {
      Engine.Around around = engine.inWholeList(run.toString(), negated);
      run.append(around.before());
      slot(list, Slot.WHOLE);
      run.append(around.after());
    } else {
      run.append(negated ? "NOT IN " : "IN ");
      items(list, count);
    }
  }

  /** The text is the same for any number of rows. */
  private void inRows(Parameter list, boolean negated) {
    run.append(negated ? "NOT IN (" : "IN (");
    Engine.RowsSelect rows = engine.selectRows(list);
    use(list);
    for (int i = 0; i < rows.runs().size() - 1; i++) {
      runs.add(run.append(rows.runs().get(i)).toString());
      run.setLength(0);
      slots.add(
          new Slot(
              rows.byField() ? list.fields().get(i) : list,
              CommandCache.indexOf(indexes, list),
              Slot.WHOLE,
              rows.byField() ? i : Slot.WHOLE));
    }
    run.append(rows.runs().get(rows.runs().size() - 1)).append(')');
  }

  /** Items that follow the keyword IN can be none, or more than the driver binds one by one. */
  private void itemsOrIn(Parameter list) {
    int size = sizeOf(list);
    Tokens before = Tokens.of(run.toString(), engine.dialect());
    int last = before.size() - 1;
    boolean afterIn = before.at(last, "IN");
    if (!afterIn && standsForArray(list, before)) {
      run.append('(');
      slot(list, Slot.WHOLE);
      run.append(')');
    } else if (afterIn && (size == 0 || size > engine.maxSlots() / (8 * lists))) {
      boolean negated = before.at(last - 1, "NOT");
      run.setLength(before.get(negated ? last - 1 : last).start());
      in(list, negated);
    } else {
      items(list, size);
    }
  }

  /** As in {@code = ANY(:[ids])}, where the build saw an array, or did not look. */
  private boolean standsForArray(Parameter list, Tokens before) {
    int word = before.size() - (before.at(before.size() - 1, "(") ? 2 : 1);
    boolean takesArray =
        switch (engine.dialect()) {
          case POSTGRESQL -> before.at(word, "ANY|ALL|SOME");
          case SQLITE -> false;
        };
    return takesArray || list.type().item() != null;
  }

  private void items(Parameter list, int count) {
    run.append('(');
    for (int item = 0; item < count; item++) {
      run.append(item == 0 ? "" : ", ");
      slot(list, item);
    }
    run.append(')');
  }

  private void words(Parameter parameter) {
    Object value = valueOf(parameter);
    List<?> words = value instanceof List<?> several ? several : Collections.singletonList(value);
    for (int i = 0; i < words.size(); i++) {
      Object given = words.get(i);
      String phrase = given == null ? null : parameter.phrases().get(given);
      if (phrase != null) {
        run.append(i == 0 ? "" : ", ").append(phrase);
        continue;
      }
      // Checked again here, as the last line of defence before text becomes SQL.
      if (!(given instanceof String word)
          || !Identifiers.isValid(word)
          || !parameter.phrases().isEmpty()) {
        throw Mismatch.of(parameter, "a name of letters, digits and _", words.get(i));
      }
      run.append(i == 0 ? "" : ", ").append(word);
    }
  }

  private void fragment(Sql.Fragment fragment) {
    if (isComplete(fragment)) {
      fragment.when().stream().filter(Parameter::isFlag).forEach(this::use);
      write(fragment.body());
    } else if (anyGiven(fragment.when())) {
      incomplete.add(fragment);
    }
  }

  private boolean isComplete(Sql.Fragment fragment) {
    return fragment.when().stream().allMatch(this::isGiven);
  }

  /**
   * Text around fragments goes with them, even if a parameter of theirs is given for another's
   * sake.
   */
  private void choose(Sql.IfAny choice) {
    if (!anyGiven(choice.given())) {
      write(choice.otherwise());
    } else if (hasOnlyDroppedFragments(choice.body())) {
      outermostFragments(choice.body()).forEach(this::fragment);
      write(choice.otherwise());
    } else {
      write(choice.body());
    }
  }

  private boolean hasOnlyDroppedFragments(List<Sql> parts) {
    List<Sql.Fragment> inside = outermostFragments(parts);
    return !inside.isEmpty() && inside.stream().noneMatch(this::isComplete);
  }

  private static List<Sql.Fragment> outermostFragments(List<Sql> parts) {
    List<Sql.Fragment> found = new ArrayList<>();
    for (Sql part : parts) {
      if (part instanceof Sql.Fragment fragment) {
        found.add(fragment);
      } else if (part instanceof Sql.IfAny choice) {
        found.addAll(outermostFragments(choice.body()));
      } else if (part instanceof Sql.Commas commas) {
        commas.items().forEach(item -> found.addAll(outermostFragments(item)));
      }
    }
    return found;
  }

  /** A value that is given must reach the SQL, or a filter would be dropped in silence. */
  private void refuseIfIgnored(Sql.Fragment fragment) {
    if (fragment.when().stream().anyMatch(each -> isGiven(each) && !used.contains(each.name()))) {
      throw Call.notProvided(
          fragment.when().stream().filter(each -> !isGiven(each)).findFirst().orElseThrow(),
          ", though another in its optional fragment was");
    }
  }

  private void commas(Sql.Commas commas) {
    boolean any = false;
    firstDropped = null;
    for (List<Sql> item : commas.items()) {
      int slotsBefore = slots.size();
      int lengthBefore = run.length();
      run.append(any ? "," : "");
      int start = run.length();
      write(item);
      if (slots.size() > slotsBefore
          || !Lexer.significant(run.substring(start), engine.dialect()).isEmpty()) {
        any = true;
      } else {
        run.setLength(lengthBefore);
        run.append(' ');
      }
    }
    if (!any && firstDropped != null) {
      throw Call.notProvided(firstDropped, ", nor any other of its list, which cannot be empty");
    }
  }

  private boolean anyGiven(List<Parameter> parameters) {
    if (firstDropped == null) {
      firstDropped = parameters.stream().filter(each -> !isGiven(each)).findFirst().orElse(null);
    }
    return parameters.stream().anyMatch(this::isGiven);
  }

  private void slot(Parameter parameter, int item) {
    use(parameter);
    runs.add(run.toString());
    run.setLength(0);
    slots.add(new Slot(parameter, CommandCache.indexOf(indexes, parameter), item));
  }

  private int sizeOf(Parameter list) {
    return ((List<?>) Objects.requireNonNull(valueOf(list))).size();
  }

  private @Nullable Object valueOf(Parameter parameter) {
    use(parameter);
    return values[CommandCache.indexOf(indexes, parameter)];
  }

  private void use(Parameter parameter) {
    if (!isGiven(parameter)) {
      throw Call.notProvided(parameter, "");
    }
    used.add(parameter.name());
  }

  private boolean isGiven(Parameter parameter) {
    return values[CommandCache.indexOf(indexes, parameter)] != Call.LEFT_OUT;
  }
}
