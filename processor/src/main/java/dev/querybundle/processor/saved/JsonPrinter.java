package dev.querybundle.processor.saved;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Prints JSON for people to read and diff, with line feeds on every system. */
public record JsonPrinter(LineBreaks breaks) {
  /** Chooses the arrays and objects that get a line for each item. The root always does. */
  public interface LineBreaks {
    boolean spread(JsonNode parent, JsonNode child, int depth);
  }

  public String print(JsonNode root) {
    return text(root, 0, true) + "\n";
  }

  private String text(JsonNode node, int depth, boolean spread) {
    if (!node.isContainerNode() || node.isEmpty()) {
      return node.toString();
    }
    List<String> items = new ArrayList<>();
    Iterator<String> keys = node.fieldNames();
    for (JsonNode child : node) {
      String key = node.isArray() ? "" : TextNode.valueOf(keys.next()) + ": ";
      items.add(key + text(child, depth + 1, spread && breaks.spread(node, child, depth + 1)));
    }
    String line = "\n" + "  ".repeat(depth);
    String body =
        spread
            ? line + "  " + String.join("," + line + "  ", items) + line
            : String.join(", ", items);
    return node.isArray() ? "[" + body + "]" : "{" + body + "}";
  }
}
