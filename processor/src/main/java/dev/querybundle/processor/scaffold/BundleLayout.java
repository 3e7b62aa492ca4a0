package dev.querybundle.processor.scaffold;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.List;

/** Formats a bundle's JSON as a person would: a line for each clause, parameter and column. */
final class BundleLayout {
  private static final int DEEPEST_SPREAD = 2;

  private BundleLayout() {}

  static String of(JsonNode bundle) {
    return text(bundle, 0) + "\n";
  }

  private static String text(JsonNode node, int depth) {
    if (!node.isContainerNode() || node.isEmpty()) {
      return node.toString();
    }
    List<String> items = new ArrayList<>();
    if (node.isArray()) {
      node.forEach(item -> items.add(text(item, depth + 1)));
    } else {
      node.properties()
          .forEach(
              entry ->
                  items.add(
                      TextNode.valueOf(entry.getKey()) + ": " + text(entry.getValue(), depth + 1)));
    }
    String line = "\n" + "  ".repeat(depth);
    String body =
        depth > DEEPEST_SPREAD
            ? String.join(", ", items)
            : line + "  " + String.join("," + line + "  ", items) + line;
    return node.isArray() ? "[" + body + "]" : "{" + body + "}";
  }
}
