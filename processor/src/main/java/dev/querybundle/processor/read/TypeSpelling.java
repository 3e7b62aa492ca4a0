package dev.querybundle.processor.read;

import dev.querybundle.spi.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A type as a bundle spells it: {@code string}, {@code string?}, {@code string?[]}, {@code
 * string[][]} and so on.
 *
 * @param base a kind's name, or the name of one of the user's types
 */
public record TypeSpelling(String base, int dimensions, boolean itemsNullable, boolean nullable) {
  /** The names of the format's own types. */
  public static final List<String> KINDS =
      Arrays.stream(Kind.values()).filter(kind -> kind != Kind.ARRAY).map(Kind::key).toList();

  public static TypeSpelling parse(String text) {
    boolean nullable = text.endsWith("?");
    String rest = nullable ? text.substring(0, text.length() - 1) : text;
    int dimensions = rest.endsWith("[][]") ? 2 : rest.endsWith("[]") ? 1 : 0;
    String item = rest.substring(0, rest.length() - 2 * dimensions);
    boolean itemsNullable = dimensions > 0 && item.endsWith("?");
    return new TypeSpelling(
        itemsNullable ? item.substring(0, item.length() - 1) : item,
        dimensions,
        itemsNullable,
        nullable);
  }

  public boolean array() {
    return dimensions > 0;
  }

  /** The kind that {@link #base} names, in any letter case. */
  public Optional<Kind> kind() {
    return KINDS.contains(base.toLowerCase(Locale.ROOT))
        ? Optional.of(Kind.valueOf(base.toUpperCase(Locale.ROOT)))
        : Optional.empty();
  }
}
