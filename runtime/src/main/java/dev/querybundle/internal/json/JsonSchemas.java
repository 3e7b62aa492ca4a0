package dev.querybundle.internal.json;

import dev.querybundle.internal.check.Branches;
import dev.querybundle.internal.check.Constraints;
import dev.querybundle.internal.jsontext.PlainTree;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.JsonShape;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Nest;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Describes what the adapter takes and gives for a query, as JSON Schema 2020-12. */
final class JsonSchemas {
  /** RE2 syntax that ECMAScript, the dialect of JSON Schema, refuses or reads otherwise. */
  private static final Pattern ONLY_IN_RE2 =
      Pattern.compile("\\(\\?[^:]|\\\\[AzQCpPa]|\\\\x\\{|\\[:|\\[\\^?]");

  private static final BigDecimal LARGEST_SIZE = BigDecimal.valueOf(Integer.MAX_VALUE);

  private JsonSchemas() {}

  static JsonObject parameters(Query query) {
    JsonObject properties = new JsonObject();
    query.parameters().forEach(each -> properties.with(each.name(), parameter(each)));
    List<String> required =
        query.parameters().stream()
            .filter(JsonParameters::isRequired)
            .map(Parameter::name)
            .toList();
    JsonObject schema = object(properties, required);
    return new JsonParameters(query).refusesUnknown()
        ? schema.with("additionalProperties", false)
        : schema;
  }

  static JsonObject rows(Query query) {
    if (query.columnChooser() != null) {
      JsonObject row = object(columns(query.columns()), List.of());
      return array(row.with("additionalProperties", query.columns().isEmpty()));
    }
    Nest nest = query.nest();
    return array(nest == null ? allRequired(columns(query.columns())) : level(query, nest));
  }

  static JsonObject allRequired(JsonObject properties) {
    return object(properties, properties.keys());
  }

  static JsonObject object(JsonObject properties, List<String> required) {
    JsonObject schema = typed("object").with("properties", properties);
    return required.isEmpty() ? schema : schema.with("required", required);
  }

  static JsonObject typed(String type) {
    return new JsonObject().with("type", type);
  }

  private static JsonObject array(JsonObject items) {
    return typed("array").with("items", items);
  }

  private static JsonObject level(Query query, Nest nest) {
    if (nest.scalar()) {
      return column(query.columns().get(nest.columns().get(0)));
    }
    JsonObject properties = columns(nest.columns().stream().map(query.columns()::get).toList());
    for (Nest child : nest.children()) {
      JsonObject row = level(query, child);
      properties.with(
          child.name(), child.many() ? array(row) : child.key().isEmpty() ? row : orNull(row));
    }
    return allRequired(properties);
  }

  private static JsonObject columns(List<Column> columns) {
    JsonObject properties = new JsonObject();
    for (Column column : columns) {
      properties.with(column.name(), column(column));
    }
    return properties;
  }

  private static JsonObject column(Column column) {
    return column.nullable() && !column.type().isBuiltList()
        ? orNull(type(column.type()))
        : type(column.type());
  }

  /** An application's record may be given without its nullable components. */
  private static JsonObject shaped(JsonShape shape, boolean record) {
    JsonObject members = columns(shape.members());
    if (shape.form() != JsonShape.Form.OBJECT) {
      JsonObject item = (JsonObject) Objects.requireNonNull(members.get(""));
      return shape.form() == JsonShape.Form.LIST
          ? array(item)
          : typed("object").with("additionalProperties", item);
    }
    return object(
        members,
        shape.members().stream()
            .filter(member -> !record || !member.nullable())
            .map(Column::name)
            .toList());
  }

  private static JsonObject type(Type type) {
    if (type.shape() != null) {
      return shaped(type.shape(), type.kind() == Kind.JSON);
    }
    Type item = type.item();
    if (item != null) {
      return array(type.itemsNullable() ? orNull(type(item)) : type(item));
    }
    JsonObject schema =
        switch (type.kind()) {
          case STRING -> typed("string");
          case INTEGER ->
              typed("integer")
                  .with("format", type.javaClass() == Integer.class ? "int32" : "int64");
          case FLOAT -> typed("number").with("format", "double");
          case DECIMAL -> typed("number").with("format", "decimal");
          case BOOLEAN -> typed("boolean");
          case BLOB -> array(typed("integer").with("minimum", 0).with("maximum", 255));
          case DATE -> typed("string").with("format", "date");
          // The formats time and date-time demand an offset.
          case TIME -> local("time-local", "13:45:00");
          case TIMESTAMP -> local("date-time-local", "2024-02-29T13:45:00");
          case INSTANT -> typed("string").with("format", "date-time");
          case INTERVAL -> typed("string").with("format", "duration");
          case UUID -> typed("string").with("format", "uuid");
          case JSON, ANY, ARRAY -> new JsonObject();
        };
    return type.labels().isEmpty()
        ? schema
        : schema.with(type.open() ? "x-extensible-enum" : "enum", type.labels());
  }

  private static JsonObject local(String format, String example) {
    return typed("string").with("format", format).with("examples", List.of(example));
  }

  private static JsonObject parameter(Parameter parameter) {
    Type item = parameter.form().isList() ? parameter.type() : parameter.type().item();
    JsonObject schema;
    if (item == null) {
      schema = scalar(parameter, parameter.type());
      addRange(schema, parameter, parameter.type().kind());
      if (parameter.type().kind() == Kind.ANY) {
        // It may be a number as well as a string, and each keyword ignores the other kind.
        addRange(schema, parameter, Kind.DECIMAL);
      }
    } else {
      int width = parameter.fields().size();
      JsonObject items =
          width == 0
              ? scalar(parameter, item)
              : typed("array")
                  .with(
                      "prefixItems",
                      parameter.fields().stream()
                          .map(field -> scalar(field, field.type()))
                          .toList())
                  .with("minItems", width)
                  .with("maxItems", width);
      schema = array(parameter.type().itemsNullable() ? orNull(items) : items);
      addRange(schema, parameter, Kind.ARRAY);
      BigDecimal min = parameter.min();
      if (!Constraints.mayBeEmpty(parameter) && (min == null || min.signum() <= 0)) {
        schema.with("minItems", 1);
      }
    }
    if (parameter.isSecret()) {
      schema.with("writeOnly", true);
      if ("string".equals(schema.get("type")) && schema.get("format") == null) {
        schema.with("format", "password");
      }
    } else if (parameter.defaultValue().isGiven()) {
      schema.with("default", json(parameter.type(), parameter.defaultValue().value()));
    }
    return parameter.isNullable() ? orNull(schema) : schema;
  }

  private static JsonObject scalar(Parameter parameter, Type type) {
    JsonObject schema = type(type);
    if (type.kind() == Kind.ANY) {
      schema.with("type", List.of("string", "number", "boolean"));
    }
    if (type.javaClass() == Integer.class && parameter.storedBits() == Short.SIZE) {
      schema.with("minimum", (int) Short.MIN_VALUE).with("maximum", (int) Short.MAX_VALUE);
    }
    if (type.item() != null) {
      schema.with("minItems", 1);
    }
    List<String> notes = new ArrayList<>();
    Set<Object> allowed = new LinkedHashSet<>(parameter.allowed());
    if (!parameter.branches().isEmpty()) {
      parameter.branches().forEach(branch -> allowed.addAll(branch.allowed()));
      String others = String.join(" and ", Branches.others(parameter.branches()));
      notes.add("Which of these values are allowed depends on " + others + ".");
    }
    if (!allowed.isEmpty()) {
      schema.with("enum", allowed.stream().map(value -> json(type, value)).toList());
    } else if (parameter.form().isIdentifier()) {
      notes.add("Letters, digits and _ only.");
    }
    String pattern = parameter.pattern();
    if (pattern != null && ONLY_IN_RE2.matcher(pattern).find()) {
      schema.with("x-re2-pattern", pattern);
      notes.add("Must match the RE2 pattern in x-re2-pattern.");
    } else if (pattern != null) {
      schema.with("pattern", pattern);
    }
    return notes.isEmpty() ? schema : schema.with("description", String.join(" ", notes));
  }

  private static void addRange(JsonObject schema, Parameter parameter, Kind kind) {
    BigDecimal min = parameter.min();
    BigDecimal max = parameter.max();
    String size = kind == Kind.ARRAY || kind == Kind.BLOB ? "Items" : "Length";
    if (min != null && kind.isNumber()) {
      schema.with("minimum", min);
    } else if (min != null) {
      schema.with("min" + size, (long) Math.ceil(asSize(min)));
    }
    if (max != null && kind.isNumber()) {
      schema.with("maximum", max);
    } else if (max != null) {
      schema.with("max" + size, (long) Math.floor(asSize(max)));
    }
  }

  private static double asSize(BigDecimal bound) {
    return bound.max(BigDecimal.ZERO).min(LARGEST_SIZE).doubleValue();
  }

  private static JsonObject orNull(JsonObject schema) {
    if (schema.get("type") instanceof String type) {
      schema.with("type", List.of(type, "null"));
    } else if (schema.get("type") instanceof List<?> types && !types.contains("null")) {
      schema.with("type", plus(types, "null"));
    }
    if (schema.get("enum") instanceof List<?> values
        && values.stream().allMatch(Objects::nonNull)) {
      schema.with("enum", plus(values, null));
    }
    return schema;
  }

  private static List<@Nullable Object> plus(List<?> values, @Nullable Object last) {
    List<@Nullable Object> all = new ArrayList<>(values);
    all.add(last);
    return all;
  }

  private static PlainTree.Part json(Type type, @Nullable Object value) {
    return sink -> ValueWriter.write(type, value, sink);
  }
}
