package dev.querybundle.processor.probe;

import dev.querybundle.processor.lex.Part;
import dev.querybundle.processor.lex.Template;
import dev.querybundle.processor.report.Place;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One variant of a query as plain SQL, with a map from each character to the part that it came
 * from.
 */
public final class Variant {
  private final Map<String, List<String>> words;
  private final Set<String> given;
  private final QuerySignature signature;
  private final List<String> statements = new ArrayList<>();
  private final List<TreeMap<Integer, Part>> partsByOffset = new ArrayList<>();
  private final Map<String, Integer> numbers = new LinkedHashMap<>();

  /**
   * Expands a template.
   *
   * @param words what stands for each identifier
   * @param given the optional parameters that are not left out
   */
  Variant(
      Template template,
      QuerySignature signature,
      Map<String, List<String>> words,
      Set<String> given) {
    this.signature = signature;
    this.words = words;
    this.given = given;
    for (List<Part> statement : template.statements()) {
      StringBuilder sql = new StringBuilder();
      TreeMap<Integer, Part> offsets = new TreeMap<>();
      append(statement, sql, offsets);
      statements.add(sql.toString());
      partsByOffset.add(offsets);
    }
  }

  private void append(List<Part> parts, StringBuilder sql, Map<Integer, Part> offsets) {
    for (Part part : parts) {
      offsets.put(sql.length(), part);
      if (part instanceof Part.Plain plain) {
        sql.append(plain.token().text());
      } else if (part instanceof Part.InList in) {
        String item =
            in.fields().isEmpty()
                ? marker(in.name())
                : signature.get(in.name()).fields().stream()
                    .map(field -> marker(field.name()))
                    .collect(Collectors.joining(", ", "(", ")"));
        sql.append(in.negated() ? "NOT IN (" : "IN (").append(item).append(')');
      } else if (part instanceof Part.Slot slot) {
        sql.append(
            switch (slot.form()) {
              case VALUE -> slot.flag() ? "" : marker(slot.name());
              case LIST -> "(" + marker(slot.name()) + ")";
              case IDENTIFIER, IDENTIFIERS ->
                  wordsOf(slot.name()).stream()
                      .map(signature.get(slot.name())::sqlOf)
                      .collect(Collectors.joining(", "));
            });
      } else if (part instanceof Part.Commas commas) {
        String separator = "";
        for (List<Part> item : FragmentChoices.keptItems(commas, given)) {
          append(item, sql.append(separator), offsets);
          separator = ", ";
        }
      } else {
        append(FragmentChoices.kept(part, given), sql, offsets);
      }
    }
  }

  private String marker(String name) {
    return "$" + (numbers.computeIfAbsent(name, first -> numbers.size()) + 1);
  }

  public List<String> statements() {
    return statements;
  }

  /** The bound parameters, in the order of their numbers. */
  public List<String> boundNames() {
    return List.copyOf(numbers.keySet());
  }

  public List<String> wordsOf(String identifier) {
    return words.getOrDefault(identifier, List.of());
  }

  /** The parts that gave a stretch of a statement. */
  public List<Part> partsIn(int statement, int start, int end) {
    return List.copyOf(partsByOffset.get(statement).subMap(start, end).values());
  }

  /** Whether this very part of the template is kept in this variant. */
  @SuppressWarnings("ReferenceEquality") // A snippet that is used twice gives equal parts.
  public boolean holds(Part part) {
    return parts().anyMatch(kept -> kept == part);
  }

  public Stream<Part> parts() {
    return partsByOffset.stream().flatMap(parts -> parts.values().stream());
  }

  /** Where the user wrote what stands at an offset. */
  Place placeOf(int statement, int offset) {
    TreeMap<Integer, Part> parts = partsByOffset.get(Math.min(statement, statements.size() - 1));
    Map.Entry<Integer, Part> entry = Objects.requireNonNull(parts.floorEntry(Math.max(offset, 0)));
    int within =
        entry.getValue() instanceof Part.Plain plain
            ? Math.min(Math.max(offset, 0) - entry.getKey(), plain.token().text().length())
            : 0;
    return entry.getValue().origin().plus(within).place();
  }

  /** The choices that make this variant, for a message. */
  List<String> choices(boolean hasFragments) {
    List<String> choices = new ArrayList<>();
    words.forEach((name, chosen) -> choices.add(name + " = " + String.join(", ", chosen)));
    if (hasFragments) {
      choices.add(
          given.isEmpty()
              ? "nothing optional given"
              : String.join(", ", new TreeSet<>(given)) + " given");
    }
    return choices;
  }
}
