package dev.querybundle.processor.lex;

import dev.querybundle.Dialect;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Parameter;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Warns of parameters that are valid SQL, and yet cannot do what they seem to. */
public final class Pitfalls {
  private static final String[] BEFORE_A_TEST = {
    "(", ",", "SELECT", "WHERE", "HAVING", "ON", "AND", "OR", "NOT", "WHEN", "THEN", "ELSE"
  };

  private Pitfalls() {}

  /**
   * Looks at each value parameter.
   *
   * @param isContainer whether the schema has a column of this name that {@code <@} could look into
   */
  public static void report(
      Template template, Set<String> nullable, Predicate<String> isContainer, Report report) {
    for (List<Part> statement : template.statements()) {
      Parts parts =
          new Parts(
              Part.flatten(statement).stream().filter(part -> part.children().isEmpty()).toList());
      for (int at = 0; at < parts.list().size(); at++) {
        if (parts.list().get(at) instanceof Part.Slot slot && slot.form() == Parameter.Form.VALUE) {
          if (!nullable.contains(slot.name()) && isTestedForNull(parts, at)) {
            report.add(Message.NEVER_NULL, slot.origin().place(), slot.name());
          }
          if (template.dialect() == Dialect.POSTGRESQL
              && touchesLessThan(parts, at)
              && isContainer.test(slot.name())) {
            report.add(Message.SPLIT_OPERATOR, slot.origin().place(), slot.name(), slot.name());
          }
        }
      }
    }
  }

  private static boolean touchesLessThan(Parts parts, int at) {
    int before = parts.previous(at);
    return parts.isAny(before, "<")
        && parts.list().get(before).origin().plus(1).equals(parts.list().get(at).origin());
  }

  /** Looks through brackets and casts. After an operator, the test is of the whole expression. */
  private static boolean isTestedForNull(Parts parts, int at) {
    int before = parts.previous(at);
    int after = parts.next(at);
    while (after >= 0) {
      if (parts.isAny(after, "::")) {
        after = afterType(parts, parts.next(after));
      } else if (parts.isAny(after, "AS") && parts.isAny(parts.previous(before), "CAST")) {
        after = parts.next(parts.partner(before));
        before = parts.previous(parts.previous(before));
      } else if (parts.isAny(after, ")")
          && parts.isAny(before, "(")
          && parts.isAny(parts.previous(before), BEFORE_A_TEST)) {
        after = parts.next(after);
        before = parts.previous(before);
      } else {
        break;
      }
    }
    if (after < 0 || !parts.isAny(before, BEFORE_A_TEST)) {
      return false;
    }
    int word = parts.next(after);
    return parts.isAny(after, "ISNULL", "NOTNULL")
        || (parts.isAny(after, "IS")
            && parts.isAny(parts.isAny(word, "NOT") ? parts.next(word) : word, "NULL"));
  }

  private static int afterType(Parts parts, int start) {
    int at = start < 0 ? start : parts.next(start);
    while (parts.isAny(
        at, ".", "(", "[", "]", "PRECISION", "VARYING", "WITH", "WITHOUT", "TIME", "ZONE")) {
      at =
          parts.next(
              parts.isAny(at, "(")
                  ? Math.max(at, parts.partner(at))
                  : parts.isAny(at, ".") ? Math.max(at, parts.next(at)) : at);
    }
    return at;
  }
}
