package dev.querybundle.processor.model;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Names constants so that labels which differ by a sign keep that difference: {@code A+} is {@code
 * A_PLUS}.
 */
public final class SignNames {
  private static final Map<String, String> WORDS =
      table(
          """
      + PLUS - MINUS − MINUS ± PLUS_MINUS * STAR / SLASH \\ BACKSLASH < LESS > GREATER = EQUALS
      ! BANG ? QUESTION # HASH % PERCENT & AND | BAR @ AT $ DOLLAR € EURO £ POUND ¥ YEN ° DEGREE
      ^ CARET ~ TILDE . DOT , COMMA : COLON ; SEMICOLON ' QUOTE " DOUBLE_QUOTE ` BACKTICK
      ( OPEN ) CLOSE [ OPEN_BRACKET ] CLOSE_BRACKET { OPEN_BRACE } CLOSE_BRACE
      """);

  // Spelt out even where no other label needs it, so that adding the label A does not take A+'s
  // name.
  // A hyphen inside a label only parts its words.
  private static final Pattern PLUS_OR_MINUS = Pattern.compile("[+−]|^-|-(?=-*$)");
  private static final Pattern ANY_SIGN = Pattern.compile("[^\\p{L}\\p{N}\\p{M}_ ]");

  private SignNames() {}

  /**
   * The labels in their order, by their constants' names; {@code VALUE_n} for one that has none of
   * its own.
   */
  public static Map<String, String> constants(List<String> labels) {
    Map<String, Long> sharing =
        labels.stream()
            .collect(
                Collectors.groupingBy(label -> spelt(label, PLUS_OR_MINUS), Collectors.counting()));
    Map<String, String> wanted = new HashMap<>();
    Map<String, String> owners = new HashMap<>();
    for (String label : labels) {
      String brief = spelt(label, PLUS_OR_MINUS);
      String name =
          brief.isEmpty() || sharing.getOrDefault(brief, 0L) > 1 ? spelt(label, ANY_SIGN) : brief;
      wanted.put(label, name);
      if (!name.isEmpty()) {
        owners.merge(
            name,
            label,
            (first, later) -> distance(later, name) < distance(first, name) ? later : first);
      }
    }
    Map<String, String> constants = new LinkedHashMap<>();
    for (String label : labels) {
      String name = Objects.requireNonNull(wanted.get(label));
      for (int n = constants.size() + 1; !label.equals(owners.get(name)); n++) {
        name = "VALUE_" + n;
        owners.putIfAbsent(name, label);
      }
      constants.put(name, label);
    }
    return constants;
  }

  /** A label's signs alone. */
  public static String of(String label) {
    return ANY_SIGN.matcher(label).results().map(MatchResult::group).collect(Collectors.joining());
  }

  /** Of two labels that want one name, it goes to the one that it changes least. */
  private static int distance(String label, String name) {
    return label.equals(name) ? 0 : of(label).isEmpty() ? 1 : 2;
  }

  private static String spelt(String label, Pattern signs) {
    String name =
        JavaNames.constant(
            signs
                .matcher(label)
                .replaceAll(sign -> " " + WORDS.getOrDefault(sign.group(), "") + " "));
    return name.length() > JavaNames.LONGEST_MEMBER ? "" : name;
  }

  private static Map<String, String> table(String text) {
    String[] words = text.strip().split("\\s+", -1);
    Map<String, String> table = new HashMap<>();
    for (int i = 0; i < words.length; i += 2) {
      table.put(words[i], words[i + 1]);
    }
    return table;
  }
}
