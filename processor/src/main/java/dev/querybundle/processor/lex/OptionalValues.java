package dev.querybundle.processor.lex;

import dev.querybundle.internal.sql.Token;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Lets an optional parameter that is a whole {@code VALUES} item take its column with it. */
record OptionalValues(Set<String> optional, Report report) {
  List<Part> shape(List<Part> statement) {
    List<Part> shaped = statement;
    // From the end, so that a rewrite moves nothing that is still to be looked at.
    for (int at = statement.size() - 1; at >= 0 && !optional.isEmpty(); at--) {
      if (at < shaped.size() && shaped.get(at).isAny("VALUES")) {
        shaped = shapeAt(new Parts(shaped), at);
      }
    }
    return shaped;
  }

  private List<Part> shapeAt(Parts parts, int keyword) {
    List<Part> all = parts.list();
    int rowOpen = parts.next(keyword);
    int rowClose = parts.isAny(rowOpen, "(") ? parts.partner(rowOpen) : -1;
    if (rowClose < 0) {
      return all;
    }
    List<List<Part>> values = parts.items(rowOpen, rowClose);
    List<String> droppable =
        values.stream().flatMap(value -> optionalName(value).stream()).toList();
    if (droppable.isEmpty()) {
      return all;
    }
    Origin origin = all.get(keyword).origin();
    int namesClose = parts.previous(keyword);
    while (parts.isAny(namesClose, "OVERRIDING", "SYSTEM", "USER", "VALUE")) {
      namesClose = parts.previous(namesClose);
    }
    int namesOpen = parts.isAny(namesClose, ")") ? parts.partner(namesClose) : -1;
    List<List<Part>> names = namesOpen < 0 ? List.of() : parts.items(namesOpen, namesClose);
    if (names.size() != values.size() || parts.isAny(parts.next(rowClose), ",")) {
      report.add(
          Message.BAD_FRAGMENT,
          origin.place(),
          "@"
              + droppable.get(0)
              + " is optional, so its column must be dropped with it; list one column for each value, and insert a single row");
      return all;
    }
    List<Part> middle = new ArrayList<>(List.of(all.get(namesOpen), commas(names, values, origin)));
    middle.addAll(all.subList(namesClose, rowOpen + 1));
    middle.addAll(List.of(commas(values, values, origin), all.get(rowClose)));

    List<Part> shaped = new ArrayList<>(all.subList(0, namesOpen));
    if (droppable.size() == values.size()) {
      Part defaults = Part.Plain.made(Token.Kind.WORD, "DEFAULT VALUES", origin);
      shaped.add(
          new Part.IfAny(
              droppable.stream().distinct().toList(), middle, List.of(defaults), origin));
    } else {
      shaped.addAll(middle);
    }
    shaped.addAll(all.subList(rowClose + 1, all.size()));
    return shaped;
  }

  private Part commas(List<List<Part>> items, List<List<Part>> values, Origin origin) {
    List<List<Part>> guarded = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      List<Part> item = items.get(i);
      guarded.add(
          optionalName(values.get(i))
              .<List<Part>>map(name -> List.of(new Part.Fragment(List.of(name), item, origin)))
              .orElse(item));
    }
    return new Part.Commas(guarded, origin);
  }

  private Optional<String> optionalName(List<Part> value) {
    List<Part> words = value.stream().filter(part -> !part.isBlank()).toList();
    return words.size() == 1
            && words.get(0) instanceof Part.Slot slot
            && optional.contains(slot.name())
        ? Optional.of(slot.name())
        : Optional.empty();
  }
}
