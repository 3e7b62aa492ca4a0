package dev.querybundle.processor.lex;

import dev.querybundle.Dialect;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Parameter;
import java.util.ArrayList;
import java.util.List;

/** Joins {@code IN} to its list, so that the runtime may choose the fastest form of the test. */
record InLists(Dialect dialect, Report report) {
  private static final String[] COMPARISONS = {"=", "<>", "!=", "<", ">", "<=", ">="};
  private static final String[] BEFORE_A_CONDITION = {
    "SELECT",
    "WHERE",
    "ON",
    "HAVING",
    "AND",
    "OR",
    "WHEN",
    "THEN",
    "ELSE",
    "RETURNING",
    "BY",
    "SET",
    ",",
    "("
  };

  static List<Part> shape(List<Part> statement, Dialect dialect, Report report) {
    return new InLists(dialect, report).shapeAll(statement);
  }

  private List<Part> shapeAll(List<Part> parts) {
    List<Part> shaped = new ArrayList<>();
    for (Part part : parts) {
      if (part instanceof Part.Slot slot && slot.form() == Parameter.Form.LIST) {
        addList(slot, shaped);
      } else {
        shaped.add(part.withChildren(this::shapeAll));
      }
    }
    return shaped;
  }

  private void addList(Part.Slot slot, List<Part> shaped) {
    Parts before = new Parts(shaped);
    int in = before.previous(shaped.size());
    if (before.isAny(in, "(") && before.isAny(before.previous(in), "IN")) {
      report.add(
          Message.BAD_PLACEHOLDER,
          slot.origin().place(),
          "(" + slot.spelling() + ")",
          "IN " + slot.spelling() + ", which brings its own parentheses");
    }
    boolean negated = before.isAny(before.previous(in), "NOT");
    int start = negated ? before.previous(in) : in;
    if (before.isAny(in, "IN")
        && !(dialect == Dialect.POSTGRESQL && followsComparison(before, start))) {
      shaped.subList(start, shaped.size()).clear();
      shaped.add(new Part.InList(slot.name(), negated, slot.origin()));
    } else {
      shaped.add(slot);
    }
  }

  /**
   * {@code = ANY} binds less tightly than {@code IN}, so {@code a = b IN (...)} must stay as it is.
   */
  private static boolean followsComparison(Parts parts, int start) {
    int comparisons = 0;
    int at = parts.previous(start);
    while (at >= 0 && !parts.isAny(at, BEFORE_A_CONDITION)) {
      comparisons += parts.isAny(at, COMPARISONS) ? 1 : 0;
      at = parts.previous(parts.isAny(at, ")") ? parts.partner(at) : at);
    }
    while (parts.isAny(at, ",", ")") || (at >= 0 && !parts.isAny(at, BEFORE_A_CONDITION))) {
      at = parts.previous(parts.isAny(at, ")") ? parts.partner(at) : at);
    }
    int assignments = parts.isAny(at, "SET") ? 1 : 0;
    return comparisons > assignments;
  }
}
