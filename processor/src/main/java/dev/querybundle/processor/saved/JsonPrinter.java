package dev.querybundle.processor.saved;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Prints JSON for a diff: a line for each column or parameter, and line feeds on every system. */
final class JsonPrinter {
  private static final String INDENT = "  ";
  private static final int MOST_ON_A_LINE = 8;

  private final StringBuilder text = new StringBuilder();

  private JsonPrinter() {}

  static String of(JsonNode root) {
    JsonPrinter layout = new JsonPrinter();
    layout.print(root, "\n");
    return layout.text.append('\n').toString();
  }

  /** Prints a value; {@code newLine} starts a line at its depth, or is null within one line. */
  private void print(JsonNode node, @Nullable String newLine) {
    if (!node.isContainerNode() || node.isEmpty()) {
      text.append(node);
      return;
    }
    String inner = newLine == null ? null : newLine + INDENT;
    text.append(node.isArray() ? '[' : '{').append(inner == null ? "" : inner);
    String separator = inner == null ? ", " : "," + inner;
    if (node.isArray()) {
      for (JsonNode item : node) {
        print(item, holdsRecords(item) || item.has("probes") ? inner : null);
        text.append(separator);
      }
    } else {
      for (Map.Entry<String, JsonNode> field : node.properties()) {
        JsonNode value = field.getValue();
        text.append(TextNode.valueOf(field.getKey())).append(": ");
        boolean spread = value.isObject() || holdsRecords(value) || value.size() > MOST_ON_A_LINE;
        print(value, spread ? inner : null);
        text.append(separator);
      }
    }
    text.setLength(text.length() - separator.length());
    text.append(newLine == null ? "" : newLine).append(node.isArray() ? ']' : '}');
  }

  private static boolean holdsRecords(JsonNode node) {
    return StrictJson.childrenOf(node)
        .anyMatch(child -> (node.isArray() && child.isObject()) || holdsRecords(child));
  }
}
