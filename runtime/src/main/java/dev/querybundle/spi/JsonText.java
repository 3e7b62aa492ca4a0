package dev.querybundle.spi;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.querybundle.internal.jsontext.PlainTree;

/** JSON that Jackson 2 or 3 reads and writes in place, and not as a quoted string. */
public final class JsonText {
  private final String text;

  /** Not for Jackson, which would take a JSON string's content for JSON. */
  @JsonCreator(mode = JsonCreator.Mode.DISABLED)
  public JsonText(String text) {
    this.text = text;
  }

  /** Jackson's own trees differ between its versions, so it is asked for maps and lists. */
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  static JsonText read(Object tree) {
    return new JsonText(PlainTree.textOf(tree));
  }

  @JsonValue
  @JsonRawValue
  public String text() {
    return text;
  }
}
