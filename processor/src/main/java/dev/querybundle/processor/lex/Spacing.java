package dev.querybundle.processor.lex;

import dev.querybundle.internal.sql.Token;
import dev.querybundle.spi.Parameter;
import java.util.ArrayList;
import java.util.List;

/**
 * Puts spaces around placeholders, so that what fills them cannot merge with the tokens beside
 * them.
 */
final class Spacing {
  private Spacing() {}

  static List<Part> keepApart(List<Part> parts) {
    List<Part> spaced = new ArrayList<>();
    for (Part part : parts) {
      if (!spaced.isEmpty() && mayFuse(spaced.get(spaced.size() - 1), part)) {
        spaced.add(Part.Plain.space(part.origin()));
      }
      spaced.add(part.withChildren(Spacing::keepApart));
    }
    return List.copyOf(spaced);
  }

  private static boolean mayFuse(Part left, Part right) {
    if (left instanceof Part.Plain && right instanceof Part.Plain) {
      return false;
    }
    return !left.isBlank()
        && !right.isBlank()
        && !left.isAny("(", ".")
        && !right.isAny(")", ",", ".")
        && !formOneName(left, right);
  }

  /** In {@code sales_#[year]} and {@code #[kind]_id}, fusing is what the author wants. */
  private static boolean formOneName(Part left, Part right) {
    return (isIdentifier(right) && word(left).endsWith("_"))
        || (isIdentifier(left) && word(right).startsWith("_"));
  }

  private static boolean isIdentifier(Part part) {
    return part instanceof Part.Slot slot && slot.form() == Parameter.Form.IDENTIFIER;
  }

  private static String word(Part part) {
    return part instanceof Part.Plain plain && plain.token().kind() == Token.Kind.WORD
        ? plain.token().text()
        : "";
  }
}
