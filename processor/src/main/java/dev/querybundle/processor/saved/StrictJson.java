package dev.querybundle.processor.saved;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * A JSON value that is read strictly. A missing flag is false, and a missing list or name empty.
 */
record StrictJson(JsonNode node) {
  /** The file is JSON, but not as it was written. */
  static final class Damage extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Damage(String what) {
      super(what + " is missing or damaged");
    }
  }

  boolean has(String key) {
    return node.has(key);
  }

  StrictJson object(String key) {
    return new StrictJson(get(key, JsonNode::isObject));
  }

  String text(String key) {
    return get(key, JsonNode::isTextual).textValue();
  }

  String name(String key) {
    return has(key) ? text(key) : "";
  }

  int number(String key) {
    return get(key, value -> value.isInt() && value.intValue() >= 0).intValue();
  }

  boolean flag(String key) {
    return has(key) && get(key, JsonNode::isBoolean).booleanValue();
  }

  List<String> texts(String key) {
    return items(key, JsonNode::isTextual).stream().map(JsonNode::textValue).toList();
  }

  <T> List<T> list(String key, Function<StrictJson, T> read) {
    return items(key, JsonNode::isContainerNode).stream().map(StrictJson::new).map(read).toList();
  }

  /** The string at this index of an array. */
  String textAt(int index) {
    if (!node.path(index).isTextual()) {
      throw new Damage("a part of " + node);
    }
    return node.path(index).textValue();
  }

  /** Reads each key of this object. */
  <T> Map<String, T> byKey(Function<String, T> read) {
    Map<String, T> values = new TreeMap<>();
    node.properties().forEach(field -> values.put(field.getKey(), read.apply(field.getKey())));
    return values;
  }

  private List<JsonNode> items(String key, Predicate<JsonNode> valid) {
    if (!has(key)) {
      return List.of();
    }
    return childrenOf(get(key, value -> value.isArray() && childrenOf(value).allMatch(valid)))
        .toList();
  }

  /**
   * Jackson has a method for this only from 2.19, and a project's build may choose an older one.
   */
  static Stream<JsonNode> childrenOf(JsonNode node) {
    return StreamSupport.stream(node.spliterator(), false);
  }

  private JsonNode get(String key, Predicate<JsonNode> valid) {
    if (!valid.test(node.path(key))) {
      throw new Damage("\"" + key + "\"");
    }
    return node.path(key);
  }
}
