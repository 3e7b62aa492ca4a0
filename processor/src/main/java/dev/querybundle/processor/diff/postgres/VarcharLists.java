package dev.querybundle.processor.diff.postgres;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Turns the server's rewritten form of an IN list on varchar back into the list. Loaded as it is
 * printed, it would be printed differently the next time, and seem to have changed.
 */
final class VarcharLists {
  private static final Pattern ITEM =
      Pattern.compile("('(?:[^']++|'')*+')::character varying(?:::text)?");
  private static final Pattern LIST =
      Pattern.compile(
          "::text (= ANY|<> ALL) \\(ARRAY\\[(?<items>%1$s(?:, %1$s)++)](?:::text\\[])?\\)"
              .formatted(ITEM.pattern()));

  private VarcharLists() {}

  static String restore(String sql) {
    return LIST.matcher(sql)
        .replaceAll(
            list ->
                Matcher.quoteReplacement(
                    (list.group(1).equals("= ANY") ? " IN (" : " NOT IN (")
                        + ITEM.matcher(list.group(2)).replaceAll("$1")
                        + ")"));
  }
}
