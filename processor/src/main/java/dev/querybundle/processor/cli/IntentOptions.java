package dev.querybundle.processor.cli;

import dev.querybundle.processor.diff.plan.Intent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The flags by which an author states what a diff must not guess. Each may be repeated. */
final class IntentOptions {
  @Option(
      names = "--rename",
      paramLabel = "OLD=NEW",
      description =
          "A table, column or enum label was renamed: users=people, users.name=full_name, mood.sad=low.")
  List<String> renames = new ArrayList<>();

  @Option(
      names = "--drop",
      paramLabel = "NAME",
      description = "A table, column, sequence or enum label may go, with its data.")
  List<String> drops = new ArrayList<>();

  @Option(
      names = "--convert",
      paramLabel = "TABLE.COLUMN[=SQL]",
      description = "A column's type may change at a loss; the expression gives its new values.")
  List<String> conversions = new ArrayList<>();

  @Option(
      names = "--fill",
      paramLabel = "TABLE.COLUMN=SQL",
      description = "The value for rows that have none in a new or newly NOT NULL column.")
  List<String> fills = new ArrayList<>();

  @Option(
      names = "--empty",
      paramLabel = "TABLE",
      description = "The table has no rows anywhere, so new NOT NULL columns need no value.")
  List<String> emptyTables = new ArrayList<>();

  Intent intent() {
    return new Intent(
        pairs("--rename", renames, true),
        new LinkedHashSet<>(drops),
        pairs("--convert", conversions, false),
        pairs("--fill", fills, true),
        new LinkedHashSet<>(emptyTables));
  }

  private static Map<String, String> pairs(String flag, List<String> given, boolean needsValue) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (String each : given) {
      String[] pair = each.split("=", 2);
      String value = pair.length == 2 ? pair[1].strip() : "";
      if (needsValue && value.isEmpty()) {
        throw Failure.usage(
            flag + " " + each + " lacks its value; write " + flag + " " + pair[0] + "=...");
      }
      if (pairs.put(pair[0], value) != null) {
        throw Failure.usage(flag + " is given twice for " + pair[0]);
      }
    }
    return pairs;
  }
}
