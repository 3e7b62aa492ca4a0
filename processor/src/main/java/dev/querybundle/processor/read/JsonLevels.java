package dev.querybundle.processor.read;

import com.fasterxml.jackson.databind.JsonNode;
import dev.querybundle.processor.read.Definition.Level;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the children under {@code nest} that a query builds as JSON. */
final class JsonLevels {
  private static final List<String> KEYS = List.of("json", "row", "nest");

  private JsonLevels() {}

  static boolean isOne(Json child) {
    return child instanceof Json.Text || child.plain().hasNonNull("json");
  }

  static Level read(Json.Member child, Report report) {
    Json.Text name = child.key();
    JsonNode plain = child.value().plain();
    boolean marked =
        plain.isTextual() ? plain.asText().equals("json") : plain.path("json").booleanValue();
    if (!marked) {
      report.add(
          Message.WRONG_SHAPE,
          name.place(),
          "the child \"" + name.value() + "\"",
          child.value() instanceof Json.Text
              ? "\"json\", or an object"
              : "\"json\", or have \"json\": true");
    }
    Optional<Fields> fields =
        marked && plain.isObject()
            ? Fields.of(child.value(), "the child \"" + name.value() + "\"", KEYS, report)
            : Optional.empty();
    List<Level> inner =
        fields.stream()
            .flatMap(each -> each.members("nest").stream())
            .map(each -> read(each, report))
            .toList();
    return new Level(
        name,
        Level.Count.LIST,
        List.of(),
        List.of(),
        fields.flatMap(each -> each.text("row")).orElse(null),
        false,
        List.of(),
        inner);
  }

  /** A joined child has the JSON columns of its own {@code nest} without listing them. */
  static List<Json.Text> among(List<Json.Text> columns, List<Level> json) {
    return columns.isEmpty()
        ? columns
        : Stream.concat(columns.stream(), json.stream().map(Level::name)).toList();
  }
}
