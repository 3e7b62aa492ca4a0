package dev.querybundle.internal.json;

import com.fasterxml.jackson.databind.JsonNode;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.check.Numbers;
import dev.querybundle.internal.jsontext.JsonLimits;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns Jackson's nodes into the plain tree that reading their text would give. */
public final class JacksonInput {
  private final JsonLimits limits = new JsonLimits();

  private JacksonInput() {}

  /** The plain tree, in which a number that is not finite is a {@code Double}. */
  public static @Nullable Object toPlainTree(JsonNode node) {
    return new JacksonInput().convert(node, 0);
  }

  private @Nullable Object convert(JsonNode node, int depth) {
    limits.count(depth);
    return switch (node.getNodeType()) {
      case NULL, MISSING -> null;
      case BOOLEAN -> node.booleanValue();
      case STRING -> node.textValue();
      case NUMBER -> number(node);
      case ARRAY -> {
        List<@Nullable Object> array = new ArrayList<>(node.size());
        node.forEach(item -> array.add(convert(item, depth + 1)));
        yield array;
      }
      case OBJECT -> {
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        // Unlike properties(), this is in the older Jacksons that applications may bring.
        node.fieldNames()
            .forEachRemaining(name -> object.put(name, convert(node.get(name), depth + 1)));
        yield object;
      }
      case BINARY, POJO ->
          throw new QueryException(
              ErrorCode.MALFORMED_JSON,
              "the parameters hold a " + node.getNodeType() + " node, which is not JSON");
    };
  }

  private static Object number(JsonNode node) {
    if (node.isIntegralNumber()) {
      return node.canConvertToLong() ? Long.valueOf(node.longValue()) : node.bigIntegerValue();
    }
    BigDecimal exact = Numbers.exact(node.numberValue());
    return exact == null ? Double.valueOf(node.doubleValue()) : exact;
  }
}
