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
  private final String query;
  private final JsonLimits limits;

  private JacksonInput(String query) {
    this.query = query;
    this.limits = new JsonLimits(query);
  }

  /**
   * The plain tree, in which a number that is not finite is a {@code Double}. What Jackson reads
   * from no text at all is an empty object.
   *
   * @throws QueryException 2040, 2050
   */
  public static @Nullable Object read(String query, JsonNode node) {
    return node.isMissingNode() ? Map.of() : new JacksonInput(query).convert(node, 1);
  }

  private @Nullable Object convert(JsonNode node, int level) {
    limits.countValue();
    return switch (node.getNodeType()) {
      case NULL, MISSING -> null;
      case BOOLEAN -> node.booleanValue();
      case STRING -> counted(node.textValue());
      case NUMBER -> number(node);
      case ARRAY -> {
        limits.checkLevel(level);
        List<@Nullable Object> array = new ArrayList<>(node.size());
        node.forEach(item -> array.add(convert(item, level + 1)));
        yield array;
      }
      case OBJECT -> {
        limits.checkLevel(level);
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        // Unlike properties(), this is in the older Jacksons that applications may bring.
        node.fieldNames()
            .forEachRemaining(key -> object.put(counted(key), convert(node.get(key), level + 1)));
        yield object;
      }
      case BINARY, POJO ->
          throw new QueryException(
              ErrorCode.MALFORMED_JSON,
              query + ": the parameters hold a " + node.getNodeType() + " node, which is not JSON");
    };
  }

  private String counted(String text) {
    limits.countCharacters(text.length());
    return text;
  }

  private Object number(JsonNode node) {
    if (node.isIntegralNumber() && node.canConvertToLong()) {
      return node.longValue();
    }
    BigDecimal exact = Numbers.exact(node.numberValue());
    if (exact == null) {
      return node.doubleValue();
    }
    limits.checkNumberLength(exact.precision());
    return node.isIntegralNumber() ? node.bigIntegerValue() : exact;
  }
}
