package dev.querybundle.internal.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ContainerNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.querybundle.internal.jsontext.JsonKey;
import dev.querybundle.internal.jsontext.JsonScanner;
import dev.querybundle.internal.jsontext.JsonSink;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;

/** Adds the values that it takes to one of Jackson's arrays. */
public final class JacksonOutput implements JsonSink {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private final ArrayNode root = NODES.arrayNode();
  private final Deque<ContainerNode<?>> enclosing = new ArrayDeque<>();
  private ContainerNode<?> current = root;
  private String key = "";

  public ArrayNode values() {
    return root;
  }

  @Override
  public void startObject() {
    open(NODES.objectNode());
  }

  @Override
  public void endObject() {
    current = enclosing.pop();
  }

  @Override
  public void startArray() {
    open(NODES.arrayNode());
  }

  @Override
  public void endArray() {
    current = enclosing.pop();
  }

  @Override
  public void key(JsonKey key) {
    this.key = key.name();
  }

  @Override
  public void key(String name) {
    this.key = name;
  }

  @Override
  public void nullValue() {
    add(NODES.nullNode());
  }

  @Override
  public void bool(boolean value) {
    add(NODES.booleanNode(value));
  }

  @Override
  public void number(long value) {
    // Nodes of different classes are never equal, so choose as Jackson's parser would.
    add(value == (int) value ? NODES.numberNode((int) value) : NODES.numberNode(value));
  }

  @Override
  public void number(double value) {
    add(NODES.numberNode(value));
  }

  @Override
  public void number(BigDecimal value) {
    // The factory of an older Jackson strips the zeros that make up a column's scale.
    add(DecimalNode.valueOf(value));
  }

  @Override
  public void string(String value) {
    add(NODES.textNode(value));
  }

  @Override
  public void string(byte[] utf8) {
    string(new String(utf8, StandardCharsets.UTF_8));
  }

  @Override
  public void json(String wellFormed) {
    JsonScanner.replay(wellFormed, this);
  }

  private void open(ContainerNode<?> container) {
    add(container);
    enclosing.push(current);
    current = container;
  }

  private void add(JsonNode node) {
    if (current instanceof ObjectNode object) {
      object.set(key, node);
    } else {
      ((ArrayNode) current).add(node);
    }
  }
}
