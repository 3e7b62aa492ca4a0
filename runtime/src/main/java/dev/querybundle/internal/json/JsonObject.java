package dev.querybundle.internal.json;

import dev.querybundle.internal.jsontext.JsonSink;
import dev.querybundle.internal.jsontext.PlainTree;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An object of a document that is being built. Its keys stay in the order they were put in. */
public final class JsonObject implements PlainTree.Part {
  private final Map<String, Object> members = new LinkedHashMap<>();

  /** Puts a member: a plain tree, or another part. */
  public JsonObject with(String key, Object value) {
    members.put(key, value);
    return this;
  }

  @Nullable Object get(String key) {
    return members.get(key);
  }

  List<String> keys() {
    return List.copyOf(members.keySet());
  }

  @Override
  public void writeTo(JsonSink sink) {
    PlainTree.write(members, sink);
  }

  public String text() {
    return PlainTree.textOf(this);
  }
}
