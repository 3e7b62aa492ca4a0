package dev.querybundle.processor.read;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.re2j.PatternSyntaxException;
import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads one entry of {@code args}, and checks what can be checked without knowing its type. */
final class ArgumentReader {
  private static final List<String> KEYS =
      List.of(
          "type",
          "itemtype",
          "range",
          "pattern",
          "enum",
          "enumif",
          "nullable",
          "optional",
          "default",
          "description",
          "secret",
          "use",
          "item_type");
  private static final Pattern PARTIAL_MATCH =
      Pattern.compile("(start|end|contain):[\\p{L}\\p{N}_]+");
  private static final Comparator<Json.Member> BY_CODE_POINT =
      Comparator.comparing(member -> member.key().value().codePoints().toArray(), Arrays::compare);

  private final Json.Text name;
  private final Report report;

  private ArgumentReader(Json.Text name, Report report) {
    this.name = name;
    this.report = report;
  }

  /** Reads an entry, which may build on one of the bundle's named ones. */
  static Optional<Argument> read(Json.Member entry, Map<String, Json> named, Report report) {
    ArgumentReader reader = new ArgumentReader(entry.key(), report);
    return reader.fields(entry.value(), named).map(reader::argument);
  }

  private Optional<Fields> fields(Json json, Map<String, Json> named) {
    Optional<Fields> own =
        Fields.of(json, "the entry \"" + name.value() + "\" of \"args\"", KEYS, report);
    Optional<Json.Text> use = own.flatMap(fields -> fields.text("use"));
    if (use.isEmpty()) {
      return own;
    }
    String wanted = use.get().value();
    Json base = named.get(wanted);
    if (base == null) {
      report.add(
          Message.UNKNOWN_REFERENCE,
          use.get().place(),
          "entry of \"$args\"",
          wanted,
          Suggestion.hint(wanted, named.keySet()));
      return Optional.empty();
    }
    Map<String, Json> others = new LinkedHashMap<>(named);
    others.remove(wanted);
    return fields(base, others).map(own.get()::over);
  }

  private Argument argument(Fields fields) {
    if (fields.get("enum").isPresent()) {
      fields
          .get("enumif")
          .ifPresent(json -> wrong("enumif", json, "cannot stand beside \"enum\"; keep one"));
    }
    if (fields.get("itemtype").isPresent()) {
      fields
          .get("item_type")
          .ifPresent(json -> wrong("item_type", json, "repeats \"itemtype\"; keep one"));
    }
    List<Json.Member> phrases =
        fields.get("enum").orElse(null) instanceof Json.Members object
            ? phrases(object)
            : List.of();
    return new Argument(
        name,
        fields.text("description").map(Json.Text::value).orElse(""),
        fields.text("type").orElse(null),
        fields.text("itemtype").or(() -> fields.text("item_type")).orElse(null),
        fields.get("range").flatMap(this::range).orElse(null),
        fields.text("pattern").filter(this::isValidPattern).orElse(null),
        phrases.isEmpty()
            ? fields.get("enum").map(json -> choices("enum", json)).orElse(List.of())
            : phrases.stream().<Json>map(Json.Member::key).toList(),
        fields.get("enumif").map(this::branches).orElse(List.of()),
        fields.flag("nullable", false),
        fields.flag("optional", false),
        fields.get("optional").filter(json -> !json.plain().asBoolean()).isPresent(),
        fields.raw("default").orElse(null),
        phrases.stream().map(each -> (Json.Text) each.value()).toList(),
        fields.flag("secret", false));
  }

  /** None unless each value is a text. */
  private static List<Json.Member> phrases(Json.Members object) {
    return object.members().stream().allMatch(each -> each.value() instanceof Json.Text)
        ? object.members()
        : List.of();
  }

  private Optional<Argument.Range> range(Json json) {
    JsonNode ends = json.plain();
    if (!ends.isArray() || ends.size() != 2 || !isBound(ends.get(0)) || !isBound(ends.get(1))) {
      wrong("range", json, "must be [min, max], each a number or null");
      return Optional.empty();
    }
    BigDecimal min = ends.get(0).isNull() ? null : ends.get(0).decimalValue();
    BigDecimal max = ends.get(1).isNull() ? null : ends.get(1).decimalValue();
    if (min != null && max != null && min.compareTo(max) > 0) {
      wrong("range", json, "has its minimum above its maximum; swap them");
      return Optional.empty();
    }
    return Optional.of(new Argument.Range(json.place(), min, max));
  }

  private static boolean isBound(JsonNode end) {
    return end.isNumber() || end.isNull();
  }

  private boolean isValidPattern(Json.Text pattern) {
    Optional<String> tooLarge = PatternSize.refusal(pattern.value());
    if (tooLarge.isPresent()) {
      report.add(
          Message.LIMIT,
          pattern.place(),
          "the \"pattern\" of \"" + name.value() + "\"",
          tooLarge.get());
      return false;
    }
    try {
      com.google.re2j.Pattern.compile(pattern.value());
      return true;
    } catch (PatternSyntaxException e) {
      wrong(
          "pattern",
          pattern,
          "is not RE2 syntax (" + e.getDescription() + ": " + e.getPattern() + "); correct it");
      return false;
    }
  }

  private List<Json> choices(String key, Json json) {
    if (json instanceof Json.Items array
        && !array.items().isEmpty()
        && array.items().stream()
            .map(Json::plain)
            .allMatch(item -> item.isValueNode() && !item.isNull())) {
      return array.items();
    }
    wrong(
        key,
        json,
        "must list the allowed values: one or more strings, numbers or booleans; or for an identifier, an object of name to SQL");
    return List.of();
  }

  private List<Argument.Branch> branches(Json json) {
    List<Argument.Branch> branches = new ArrayList<>();
    for (Json.Member other : sortedMembers(json)) {
      for (Json.Member branch : sortedMembers(other.value())) {
        String key = branch.key().value();
        if (key.contains(":") && !PARTIAL_MATCH.matcher(key).matches()) {
          wrong(
              "enumif",
              branch.key(),
              "has the key \""
                  + key
                  + "\"; write start:x, end:x or contain:x, with letters, digits and _ for x");
        }
        boolean allowsNothing =
            branch.value() instanceof Json.Items array && array.items().isEmpty();
        branches.add(
            new Argument.Branch(
                other.key(), key, allowsNothing ? List.of() : choices("enumif", branch.value())));
      }
    }
    return branches;
  }

  private List<Json.Member> sortedMembers(Json json) {
    if (json instanceof Json.Members object && !object.members().isEmpty()) {
      return object.members().stream().sorted(BY_CODE_POINT).toList();
    }
    wrong("enumif", json, "must be {\"other\": {\"key\": [allowed values]}}");
    return List.of();
  }

  private void wrong(String key, Json json, String why) {
    report.add(Message.BAD_CONSTRAINT, json.place(), key, name.value(), why);
  }
}
