package dev.querybundle.processor.lex;

import dev.querybundle.internal.sql.Token;
import dev.querybundle.spi.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A part of a statement: a token, a placeholder or a fragment. Those that stay to run time have a
 * twin in {@link dev.querybundle.spi.Sql}.
 */
public sealed interface Part {
  Origin origin();

  /** A token of plain SQL. */
  record Plain(Token token, Origin origin) implements Part {
    static Plain made(Token.Kind kind, String text, Origin origin) {
      return new Plain(new Token(kind, text, origin.offset()), origin);
    }

    static Plain space(Origin origin) {
      return made(Token.Kind.SPACE, " ", origin);
    }
  }

  /**
   * A placeholder.
   *
   * @param flag whether it is the {@code @name:} that starts a fragment, and gives no SQL
   * @param fields for a list of rows, a name for each value of one
   */
  record Slot(Parameter.Form form, String name, Origin origin, boolean flag, List<String> fields)
      implements Part {
    Slot(Parameter.Form form, String name, Origin origin) {
      this(form, name, origin, false, List.of());
    }

    /** As it is written. */
    public String spelling() {
      return switch (form) {
        case VALUE -> flag ? "?[@" + name + ": ]" : "@" + name;
        case LIST ->
            (fields.isEmpty() ? "" : "(" + String.join(", ", fields) + ") IN ") + ":[" + name + "]";
        case IDENTIFIER -> "#[" + name + "]";
        case IDENTIFIERS -> "~[" + name + "]";
      };
    }
  }

  /** {@code IN :[name]} or {@code NOT IN :[name]}, keywords included. */
  record InList(String name, boolean negated, List<String> fields, Origin origin) implements Part {}

  /**
   * An optional fragment.
   *
   * @param when the parameters that keep it; empty until the statement is shaped
   */
  record Fragment(List<String> when, List<Part> body, Origin origin) implements Part {}

  /** {@code body} when any of these parameters is given, else {@code otherwise}. */
  record IfAny(List<String> given, List<Part> body, List<Part> otherwise, Origin origin)
      implements Part {}

  /** Items that are joined by commas, of which some may be dropped. */
  record Commas(List<List<Part>> items, Origin origin) implements Part {}

  default boolean isBlank() {
    return this instanceof Plain plain && plain.token().isBlank();
  }

  /** Whether this is one of these keywords or symbols. */
  default boolean isAny(String... wordsOrSymbols) {
    return this instanceof Plain plain && plain.token().isAny(wordsOrSymbols);
  }

  /** The parts directly inside this one. */
  default List<Part> children() {
    if (this instanceof Fragment fragment) {
      return fragment.body();
    }
    if (this instanceof IfAny choice) {
      return Stream.concat(choice.body().stream(), choice.otherwise().stream()).toList();
    }
    return this instanceof Commas commas
        ? commas.items().stream().flatMap(List::stream).toList()
        : List.of();
  }

  /** This part with each list of parts inside it rewritten. */
  default Part withChildren(UnaryOperator<List<Part>> rewrite) {
    if (this instanceof Fragment fragment) {
      return new Fragment(fragment.when(), rewrite.apply(fragment.body()), origin());
    }
    if (this instanceof IfAny choice) {
      return new IfAny(
          choice.given(),
          rewrite.apply(choice.body()),
          rewrite.apply(choice.otherwise()),
          origin());
    }
    return this instanceof Commas commas
        ? new Commas(commas.items().stream().map(rewrite).toList(), origin())
        : this;
  }

  /** The placeholders among these parts. */
  static List<Slot> slots(List<Part> parts) {
    return parts.stream().filter(Slot.class::isInstance).map(Slot.class::cast).toList();
  }

  /** These parts and all inside them, in the order of the text. */
  static List<Part> flatten(List<Part> parts) {
    List<Part> all = new ArrayList<>(parts.size());
    for (Part part : parts) {
      all.add(part);
      if (!(part instanceof Plain)) {
        all.addAll(flatten(part.children()));
      }
    }
    return all;
  }
}
