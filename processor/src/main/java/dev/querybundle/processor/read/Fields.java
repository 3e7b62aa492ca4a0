package dev.querybundle.processor.read;

import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The keys of one JSON object, read by name. A wrong key or shape is reported and passed over. */
final class Fields {
  private final Map<String, Json> values;
  private final Report report;

  /** The known keys that unknown ones were probably meant as. */
  private final Set<String> misspelt = new HashSet<>();

  private Fields(Map<String, Json> values, Report report) {
    this.values = values;
    this.report = report;
  }

  /** Reads an object that may hold only the known keys. */
  static Optional<Fields> of(Json json, String what, List<String> known, Report report) {
    if (!(json instanceof Json.Members object)) {
      report.add(
          Message.WRONG_SHAPE,
          json.place(),
          what,
          "an object, with keys among " + String.join(", ", known));
      return Optional.empty();
    }
    Fields fields = new Fields(new HashMap<>(), report);
    for (Json.Member member : object.members()) {
      String key = member.key().value();
      if (known.contains(key)) {
        fields.values.put(key, member.value());
      } else {
        report.add(Message.UNKNOWN_KEY, member.key().place(), key, Suggestion.hint(key, known));
        Suggestion.nearest(key, known).ifPresent(fields.misspelt::add);
      }
    }
    return Optional.of(fields);
  }

  /** Whether a key is absent only because it was misspelt, which has been reported. */
  boolean isMisspelt(String key) {
    return misspelt.contains(key) && !values.containsKey(key);
  }

  /** These fields, and the other's for the keys that these lack. */
  Fields over(Fields other) {
    Map<String, Json> merged = new HashMap<>(other.values);
    merged.putAll(values);
    return new Fields(merged, report);
  }

  /** A key's value, even if that is null. */
  Optional<Json> raw(String key) {
    return Optional.ofNullable(values.get(key));
  }

  /** A key's value; null counts as left out. */
  Optional<Json> get(String key) {
    return raw(key)
        .filter(json -> !(json instanceof Json.Literal literal && literal.plain().isNull()));
  }

  Optional<Json.Text> text(String key) {
    return as(key, Json.Text.class, "a string");
  }

  List<Json.Member> members(String key) {
    return as(key, Json.Members.class, "an object").map(Json.Members::members).orElse(List.of());
  }

  boolean flag(String key, boolean otherwise) {
    Optional<Json> json = get(key);
    if (json.isPresent() && !json.get().plain().isBoolean()) {
      wrong(key, json.get(), "true or false");
    }
    return json.map(value -> value.plain().asBoolean(otherwise)).orElse(otherwise);
  }

  /** One string, or an array of them. */
  List<Json.Text> texts(String key) {
    return get(key).map(json -> texts(json, "\"" + key + "\"", report)).orElse(List.of());
  }

  static List<Json.Text> texts(Json json, String what, Report report) {
    List<Json.Text> texts = new ArrayList<>();
    for (Json item : json instanceof Json.Items array ? array.items() : List.of(json)) {
      if (item instanceof Json.Text text) {
        texts.add(text);
      } else {
        report.add(Message.WRONG_SHAPE, item.place(), what, "a string or an array of strings");
      }
    }
    return texts;
  }

  private <T extends Json> Optional<T> as(String key, Class<T> shape, String description) {
    Optional<Json> json = get(key);
    if (json.isPresent() && !shape.isInstance(json.get())) {
      wrong(key, json.get(), description);
    }
    return json.filter(shape::isInstance).map(shape::cast);
  }

  private void wrong(String key, Json json, String description) {
    report.add(Message.WRONG_SHAPE, json.place(), "\"" + key + "\"", description);
  }
}
