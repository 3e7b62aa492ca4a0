package dev.querybundle.internal.json;

import dev.querybundle.internal.document.DocumentReader;
import dev.querybundle.internal.jsontext.PlainTree;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.JsonCursor;
import dev.querybundle.spi.JsonShape;
import dev.querybundle.spi.Type;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads JSON of a known shape as a typed call does, for the adapter to write in its own forms. */
final class ShapedJson {
  private ShapedJson() {}

  /** The value as a {@link PlainTree}, in which an object has all its members, in order. */
  static Object read(JsonCursor json) {
    Type type = ((DocumentReader) json).type();
    JsonShape shape = type.shape();
    if (shape == null && type.item() == null) {
      Object value = json.get(type.javaClass());
      return (PlainTree.Part) sink -> ValueWriter.write(type, value, sink);
    }
    if (shape == null || shape.form() == JsonShape.Form.LIST) {
      return json.list(ShapedJson::read);
    }
    return shape.form() == JsonShape.Form.MAP
        ? json.map(ShapedJson::read)
        : json.object(members -> object(members, shape));
  }

  private static Object object(JsonCursor json, JsonShape shape) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    for (Column member : shape.members()) {
      object.put(member.name(), null);
    }
    for (int index = json.nextMember(); index >= 0; index = json.nextMember()) {
      object.put(shape.members().get(index).name(), read(json));
    }
    return object;
  }
}
