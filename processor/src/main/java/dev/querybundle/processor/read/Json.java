package dev.querybundle.processor.read;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import java.util.List;
import java.util.Map;

/** A JSON value that knows its place. */
public sealed interface Json {
  Place place();

  /** The value without its places. */
  JsonNode plain();

  /** One key of an object. */
  record Member(Text key, Json value) {
    /** Adds its key to those that are taken, or reports that it is among them and returns false. */
    boolean claimKey(Map<String, Place> taken, Report report) {
      Place first = taken.putIfAbsent(key.value(), key.place());
      if (first != null) {
        report.add(Message.DUPLICATE_KEY, key.place(), key.value(), first.toString());
      }
      return first == null;
    }
  }

  /** An object, with its keys distinct and in order. */
  record Members(Place place, List<Member> members) implements Json {
    @Override
    public JsonNode plain() {
      ObjectNode object = JsonNodeFactory.instance.objectNode();
      members.forEach(member -> object.set(member.key().value(), member.value().plain()));
      return object;
    }
  }

  /** An array. */
  record Items(Place place, List<Json> items) implements Json {
    @Override
    public JsonNode plain() {
      ArrayNode array = JsonNodeFactory.instance.arrayNode();
      items.forEach(item -> array.add(item.plain()));
      return array;
    }
  }

  /** A string, placed at its opening quote. */
  record Text(Place place, String value) implements Json {
    @Override
    public JsonNode plain() {
      return JsonNodeFactory.instance.textNode(value);
    }

    /** Where a character of the value is written, past any escapes before it. */
    Place placeOf(int index) {
      String source = place.file().text();
      int at = place.offset() + 1;
      for (int i = 0; i < Math.min(index, value.length()); i++) {
        at += source.charAt(at) != '\\' ? 1 : source.charAt(at + 1) == 'u' ? 6 : 2;
      }
      return place.file().at(at);
    }
  }

  /**
   * SQL that stands in a file as it is, where a JSON file has a string.
   *
   * @param signature what its placeholders and its name line say of the parameters
   */
  record Sql(Place place, SqlText sql, Definition.Signature signature) implements Json {
    @Override
    public JsonNode plain() {
      return JsonNodeFactory.instance.textNode(sql.text());
    }
  }

  /** A number, a boolean or null. */
  record Literal(Place place, JsonNode plain) implements Json {}
}
