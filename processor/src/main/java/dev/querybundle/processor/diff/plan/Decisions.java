package dev.querybundle.processor.diff.plan;

import dev.querybundle.internal.sql.Tokens;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The author's answers to what a diff must not guess, and the questions that are still open. A plan
 * goes on after an open question, so that one refusal can show them all.
 */
public final class Decisions {
  private final Intent intent;
  private final Renames renames;
  private final SchemaState schema;
  private final DdlScript script;
  private final boolean reverting;
  private final Map<String, Set<String>> open = new LinkedHashMap<>();
  private final Set<String> used = new HashSet<>();

  /** Makes the decisions of an up script that leads to this schema. */
  public Decisions(Intent intent, Renames renames, SchemaState schema, DdlScript script) {
    this(intent, renames, schema, script, false);
  }

  private Decisions(
      Intent intent, Renames renames, SchemaState schema, DdlScript script, boolean reverting) {
    this.intent = intent;
    this.renames = renames;
    this.schema = schema;
    this.script = script;
    this.reverting = reverting;
  }

  /**
   * The decisions of the down script, whose purpose is to drop what up added. It gets only the
   * fills that up had no use for, since a name may mean another column on the way back.
   */
  public Decisions reversed(SchemaState original, DdlScript down) {
    Map<String, String> fills = new LinkedHashMap<>(intent.fills());
    fills.keySet().removeIf(name -> used.contains(flag("--fill", name)));
    Intent rest = new Intent(Map.of(), Set.of(), Map.of(), fills, Set.of());
    return new Decisions(rest, renames.reversed(), original, down, true);
  }

  /** Runs the stated renames. */
  public void rename(SchemaState current) throws SQLException {
    renames.run(script, current);
  }

  public boolean isReverting() {
    return reverting;
  }

  /** Asks to drop something with its data. */
  public void drop(Name name) {
    Name original = renames.spellings(name).get(0);
    if (!reverting && stated("--drop", intent.drops(), name).isEmpty()) {
      String loss = name.kind() == Name.Kind.LABEL ? "removed" : "dropped with its data";
      ask(
          flag("--drop", original.toString()),
          "the %s would be %s; if it was renamed, say %s"
              .formatted(original.described(), loss, flag("--rename", original + "=NEW_NAME")));
    }
    if (name.kind() == Name.Kind.LABEL) {
      script.warn("This fails while a row holds the " + name.described());
    }
  }

  /** The expression that the author gave for a column's new values. */
  public Optional<String> conversion(Name column) {
    Set<String> computed = new HashSet<>(intent.conversions().keySet());
    computed.removeIf(name -> "".equals(intent.conversions().get(name)));
    return stated("--convert", computed, column)
        .map(intent.conversions()::get)
        .map(sql -> expression(column, sql));
  }

  /** An author's expression without a trailing comment, which would swallow what follows it. */
  private String expression(Name column, String sql) {
    Tokens tokens = script.tokens(sql);
    renames.requireNewNames(column, tokens, schema);
    if (tokens.size() == 0 || tokens.contain(";")) {
      throw DiffRefusal.misstated("this is not one SQL expression: " + sql);
    }
    return sql.substring(0, tokens.end());
  }

  /** Every expression that the author gave. */
  public Stream<String> expressions() {
    return Stream.concat(intent.conversions().values().stream(), intent.fills().values().stream());
  }

  /** Asks to change a column to a type that may not hold all its values. */
  public void narrow(Name column, String from, String to) {
    String change =
        "%s goes from %s to %s, which may alter or refuse values".formatted(column, from, to);
    if (reverting) {
      script.warn(change);
    } else if (stated("--convert", intent.conversions().keySet(), column).isEmpty()) {
      ask(
          flag("--convert", column.toString()),
          change + "; add =EXPRESSION to convert them your own way");
    }
  }

  /** The expression that the author gave for rows that have no value in this column. */
  public Optional<String> fill(Name column) {
    return stated("--fill", intent.fills().keySet(), column)
        .map(intent.fills()::get)
        .map(sql -> expression(column, sql));
  }

  /** The same, for a column that has allowed null and no longer will. */
  public Optional<String> fillNulls(Name column) {
    Optional<String> fill = fill(column);
    if (fill.isEmpty()) {
      script.warn(
          "This fails if %s holds a null; %s gives such rows a value"
              .formatted(column, flag("--fill", column + "=EXPRESSION")));
    }
    return fill;
  }

  /**
   * The same, for a new column that is NOT NULL and has no default.
   *
   * @param blank a value of the column's type, such as 0, or empty if none is known
   */
  public Optional<String> fillRequired(Name column, String blank) {
    Optional<String> fill = fill(column);
    Name table = new Name(Name.Kind.TABLE, column.schema(), "", column.owner());
    if (fill.isPresent()) {
      return fill;
    }
    if (reverting ? blank.isEmpty() : stated("--empty", intent.emptyTables(), table).isPresent()) {
      script.warn("This fails if " + table + " has rows");
      return Optional.empty();
    }
    if (reverting) {
      script.warn(
          "The values of %s are gone, so rows get %s, which its constraints may refuse; %s gives another"
              .formatted(column, blank, flag("--fill", column + "=EXPRESSION")));
    } else {
      ask(
          flag("--fill", column + "=EXPRESSION"),
          "the new column %s is NOT NULL with no default, so existing rows need a value; if there are none, say %s"
              .formatted(column, flag("--empty", table.toString())));
    }
    return Optional.of(blank).filter(value -> !value.isEmpty());
  }

  /** One flag may answer for two things: a.b is a column, or a table in a schema. */
  private void ask(String flag, String reason) {
    open.computeIfAbsent(flag, key -> new LinkedHashSet<>()).add(reason);
  }

  /** Refuses if the plan asked anything that the author did not state. */
  public void requireAnswers() {
    if (!open.isEmpty()) {
      StringBuilder message = new StringBuilder("the migration needs your decision:\n");
      open.forEach(
          (flag, reasons) ->
              message.append("\n  " + flag + "\n      " + String.join("\n      ", reasons)));
      throw new DiffRefusal(message.toString());
    }
  }

  /** The flags that neither this script nor the other had a use for, which may be misspelt. */
  public List<String> unused(Decisions other) {
    return Stream.of(
            intent.drops().stream().map(name -> flag("--drop", name)),
            intent.conversions().keySet().stream().map(name -> flag("--convert", name)),
            intent.fills().keySet().stream().map(name -> flag("--fill", name)),
            intent.emptyTables().stream().map(name -> flag("--empty", name)))
        .flatMap(flags -> flags)
        .filter(flag -> !used.contains(flag) && !other.used.contains(flag))
        .toList();
  }

  private Optional<String> stated(String option, Set<String> given, Name name) {
    for (Name spelling : renames.spellings(name)) {
      for (String candidate : given) {
        if (schema.same(candidate, spelling.toString()) && meansOnly(option, spelling, name)) {
          used.add(flag(option, candidate));
          return Optional.of(candidate);
        }
      }
    }
    return Optional.empty();
  }

  /** Where a name has passed to another column, a drop means the old holder, all else the new. */
  private boolean meansOnly(String option, Name spelling, Name name) {
    return option.equals("--drop")
        || spelling.equals(name)
        || schema.names().stream().noneMatch(spelling::equals);
  }

  private static String flag(String option, String value) {
    return option
        + " "
        + (value.matches("[\\w.=]+") ? value : "'" + value.replace("'", "'\\''") + "'");
  }
}
