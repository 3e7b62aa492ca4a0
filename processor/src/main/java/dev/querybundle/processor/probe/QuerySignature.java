package dev.querybundle.processor.probe;

import dev.querybundle.internal.check.Identifiers;
import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.processor.lex.Part;
import dev.querybundle.processor.lex.Phrases;
import dev.querybundle.processor.lex.Template;
import dev.querybundle.processor.read.Argument;
import dev.querybundle.processor.read.Definition;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.read.TypeSpelling;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Parameter.Form;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A query's parameters by name, in the order of their Java components.
 *
 * @param orderIsDeclared false where it is only that of the SQL
 */
public record QuerySignature(Map<String, NamedParameter> byName, boolean orderIsDeclared) {
  /** Matches the placeholders with {@code args}, both ways. */
  public static QuerySignature of(
      Definition definition, List<Template> templates, Set<String> droppable, Report report) {
    Map<String, Part.Slot> slots = firstUses(templates, report);
    Map<String, Argument> args = definition.args();
    List<Json.Text> listed = definition.signature().order();
    checkOrder(listed, slots, report);
    Collection<String> declared =
        listed.isEmpty() ? args.keySet() : listed.stream().map(Json.Text::value).toList();
    boolean isDeclared = declared.containsAll(slots.keySet());
    Collection<String> order = isDeclared ? declared : slots.keySet();
    Map<String, NamedParameter> parameters = new LinkedHashMap<>();
    for (String name : order) {
      Part.Slot slot = slots.get(name);
      if (slot != null) {
        parameters.put(
            name,
            named(
                new Json.Text(slot.origin().place(), name), slot, args, droppable.contains(name)));
      }
    }
    addOthers(parameters, args);
    warnOfUnused(args, parameters, report);
    parameters.values().forEach(parameter -> checkForm(parameter, report));
    parameters
        .values()
        .forEach(
            parameter ->
                parameter
                    .argument()
                    .phrases()
                    .forEach(
                        phrase ->
                            templates.forEach(
                                template ->
                                    Phrases.check(
                                        phrase, parameter.name(), template.dialect(), report))));
    return new QuerySignature(parameters, isDeclared);
  }

  private static void checkOrder(
      List<Json.Text> listed, Map<String, Part.Slot> slots, Report report) {
    Map<String, Part.Slot> rest = new LinkedHashMap<>(slots);
    for (Json.Text name : listed) {
      if (rest.remove(name.value()) == null) {
        String hint =
            slots.containsKey(name.value())
                ? "list each once"
                : Suggestion.hint(name.value(), slots.keySet());
        report.add(
            Message.UNKNOWN_REFERENCE,
            name.place(),
            "other parameter of the SQL",
            name.value(),
            hint);
        return;
      }
    }
    if (!listed.isEmpty() && !rest.isEmpty()) {
      report.add(
          Message.MALFORMED_SQL_FILE,
          listed.get(0).place(),
          "the names in brackets must be all the parameters; add "
              + String.join(", ", rest.keySet()));
    }
  }

  public List<NamedParameter> parameters() {
    return List.copyOf(byName.values());
  }

  public NamedParameter get(String name) {
    int dot = name.indexOf('.');
    return dot < 0 || byName.containsKey(name)
        ? Objects.requireNonNull(byName.get(name))
        : get(name.substring(0, dot)).fields().stream()
            .filter(field -> field.name().equals(name))
            .findFirst()
            .orElseThrow();
  }

  public boolean hasOpenIdentifier() {
    return byName.values().stream().anyMatch(NamedParameter::isOpenIdentifier);
  }

  /** Adds the parameters that only an {@code enumif} reads, those in {@code args} first. */
  private static void addOthers(
      Map<String, NamedParameter> parameters, Map<String, Argument> args) {
    Map<String, NamedParameter> others = new LinkedHashMap<>();
    Deque<NamedParameter> unread = new ArrayDeque<>(parameters.values());
    while (!unread.isEmpty()) {
      for (Argument.Branch branch : unread.remove().argument().branches()) {
        NamedParameter other = named(branch.other(), null, args, false);
        if (!parameters.containsKey(other.name())
            && others.putIfAbsent(other.name(), other) == null) {
          unread.add(other);
        }
      }
    }
    args.keySet().stream()
        .filter(others::containsKey)
        .forEach(name -> parameters.put(name, others.get(name)));
    parameters.putAll(others);
  }

  /**
   * @param slot null if the SQL has none for it
   */
  private static NamedParameter named(
      Json.Text name, Part.@Nullable Slot slot, Map<String, Argument> args, boolean droppable) {
    Argument argument = args.getOrDefault(name.value(), Argument.blank(name));
    return new NamedParameter(
        name.value(),
        slot == null ? Form.VALUE : slot.form(),
        argument.name().place(),
        argument,
        args.containsKey(name.value()),
        slot != null,
        droppable,
        slot != null && slot.flag(),
        slot == null ? List.of() : slot.fields());
  }

  private static Map<String, Part.Slot> firstUses(List<Template> templates, Report report) {
    Map<String, Part.Slot> slots = new LinkedHashMap<>();
    for (Template template : templates) {
      for (Part.Slot slot : template.slots()) {
        Part.Slot first = slots.putIfAbsent(slot.name(), slot);
        if (first != null
            && (first.form() != slot.form()
                || first.flag() != slot.flag()
                || first.fields().size() != slot.fields().size())) {
          report.add(
              Message.NAME_CONFLICT,
              slot.origin().place(),
              slot.name(),
              first.spelling(),
              slot.spelling());
        }
      }
    }
    return slots;
  }

  private static void warnOfUnused(
      Map<String, Argument> args, Map<String, NamedParameter> parameters, Report report) {
    List<String> withoutEntry =
        parameters.keySet().stream().filter(name -> !args.containsKey(name)).toList();
    args.forEach(
        (name, argument) -> {
          if (!parameters.containsKey(name)) {
            String remedy =
                Suggestion.nearest(name, withoutEntry).isPresent()
                    ? Suggestion.hint(name, withoutEntry)
                    : "remove it";
            report.add(Message.UNUSED_ARGUMENT, argument.name().place(), name, remedy);
          }
        });
  }

  private static void checkTypes(NamedParameter parameter, Report report) {
    Form form = parameter.form();
    Json.Text type = parameter.argument().type();
    Json.Text itemType = parameter.argument().itemType();
    List<String> fitting =
        switch (form) {
          case VALUE -> List.of();
          case LIST -> List.of("list");
          case IDENTIFIER -> List.of("table_name", "string");
          case IDENTIFIERS -> List.of("comma_list", "list", "string");
        };
    if (type != null
        && form != Form.VALUE
        && !fitting.contains(type.value().toLowerCase(Locale.ROOT))) {
      String remedy = form == Form.LIST ? "give its items' type in \"itemtype\"" : "remove it";
      String why = "is \"" + type.value() + "\", but its placeholder makes it a " + fitting.get(0);
      report.add(misplaced(type), type.place(), "type", parameter.name(), why + "; " + remedy);
    }
    if (itemType != null
        && form != Form.LIST
        && !(form == Form.IDENTIFIERS && itemType.value().equalsIgnoreCase("string"))) {
      String why = "is for a list; write :[" + parameter.name() + "] in the SQL, or use \"type\"";
      report.add(misplaced(itemType), itemType.place(), "itemtype", parameter.name(), why);
    }
  }

  /** JankenSQLHub passes over a value's type where none applies, so its files may hold one. */
  private static Message misplaced(Json.Text type) {
    return TypeSpelling.parse(type.value()).kind().isPresent()
        ? Message.IGNORED_TYPE
        : Message.BAD_CONSTRAINT;
  }

  /** Checks the keys whose meaning depends on the placeholder alone. */
  private static void checkForm(NamedParameter parameter, Report report) {
    Argument argument = parameter.argument();
    Form form = parameter.form();
    String name = parameter.name();
    checkTypes(parameter, report);
    if (argument.nullable() && form != Form.VALUE) {
      report.add(
          Message.BAD_CONSTRAINT,
          parameter.place(),
          "nullable",
          name,
          "is only for a value; use \"optional\" and a fragment");
    }
    if (!argument.phrases().isEmpty() && !form.isIdentifier()) {
      report.add(
          Message.BAD_CONSTRAINT,
          parameter.place(),
          "enum",
          name,
          "names SQL, which only #["
              + name
              + "] and ~["
              + name
              + "] take; list the values in an array");
    }
    boolean constrained =
        argument.nullable() || argument.pattern() != null || !argument.choices().isEmpty();
    if ((parameter.flag()
            && (constrained
                || argument.range() != null
                || parameter
                    .declaredType()
                    .filter(type -> !type.value().equalsIgnoreCase("boolean"))
                    .isPresent()))
        || (!parameter.fieldNames().isEmpty()
            && (constrained || argument.itemType() != null || argument.defaultValue() != null))) {
      report.add(
          Message.BAD_CONSTRAINT,
          parameter.place(),
          "args",
          name,
          parameter.flag()
              ? "may give a flag only a default and a description"
              : "may give a list of rows only a range, optional and a description");
    }
    if (parameter.isOpenIdentifier()) {
      report.add(Message.OPEN_IDENTIFIER, parameter.place(), name);
    }
    for (Json word : form.isIdentifier() ? argument.choices() : List.<Json>of()) {
      if (!(word instanceof Json.Text text)) {
        report.add(
            Message.BAD_CONSTRAINT,
            word.place(),
            "enum",
            name,
            "must hold strings, since it is an identifier");
      } else if (argument.phrases().isEmpty() && !Identifiers.isValid(text.value())) {
        report.add(Message.UNSAFE_IDENTIFIER, word.place(), text.value());
      }
    }
  }
}
