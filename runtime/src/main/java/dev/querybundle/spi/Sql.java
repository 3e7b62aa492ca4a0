package dev.querybundle.spi;

import java.util.ArrayList;
import java.util.List;

/** A piece of a statement. The compiler has already put spaces where pieces must not fuse. */
public sealed interface Sql {
  /**
   * Text and bound values.
   *
   * @param runs the literal SQL around the values: one more than there are values
   */
  record Text(List<String> runs, List<Parameter> values) implements Sql {}

  /** {@code IN (items)} or {@code NOT IN (items)}, keywords included, in any form that acts so. */
  record In(Parameter list, boolean negated) implements Sql {}

  /** {@code (items)}, each bound, where no other form will do. */
  record Items(Parameter list) implements Sql {}

  /** An identifier, or several joined by commas, unquoted. */
  record Words(Parameter parameter) implements Sql {}

  /**
   * Kept when all these parameters are given. Giving only some is error 2010, unless other
   * fragments use them.
   */
  record Fragment(List<Parameter> when, List<Sql> body) implements Sql {}

  /**
   * {@code body} when any of these parameters is given and not all its fragments are dropped, else
   * {@code otherwise}.
   */
  record IfAny(List<Parameter> given, List<Sql> body, List<Sql> otherwise) implements Sql {}

  /** The items that are not dropped, joined by commas; none at all is error 2010. */
  record Commas(List<List<Sql>> items) implements Sql {}

  /** Text in which each {@code ?} stands for the next value, and {@code ??} for a question mark. */
  static Sql text(String marked, Parameter... values) {
    List<String> runs = new ArrayList<>();
    StringBuilder run = new StringBuilder();
    for (int at = 0; at < marked.length(); at++) {
      if (marked.startsWith("??", at)) {
        run.append('?');
        at++;
      } else if (marked.charAt(at) == '?') {
        runs.add(run.toString());
        run.setLength(0);
      } else {
        run.append(marked.charAt(at));
      }
    }
    runs.add(run.toString());
    if (runs.size() != values.length + 1) {
      throw new IllegalArgumentException("The marks and the values differ in number");
    }
    return new Text(List.copyOf(runs), List.of(values));
  }

  static Sql in(Parameter list) {
    return new In(list, false);
  }

  static Sql notIn(Parameter list) {
    return new In(list, true);
  }

  static Sql items(Parameter list) {
    return new Items(list);
  }

  static Sql words(Parameter parameter) {
    return new Words(parameter);
  }

  static Sql fragment(List<Parameter> when, Sql... body) {
    return new Fragment(when, List.of(body));
  }

  static Sql ifAny(List<Parameter> given, List<Sql> body, List<Sql> otherwise) {
    return new IfAny(given, body, otherwise);
  }

  static Sql commas(List<List<Sql>> items) {
    return new Commas(items);
  }
}
