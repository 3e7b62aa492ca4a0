package dev.querybundle.processor.scaffold;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.querybundle.Dialect;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.read.Edition;
import dev.querybundle.processor.saved.JsonPrinter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * A bundle of create, get, list, update and delete queries.
 *
 * @param notes what was left out, and why
 */
public record Scaffold(ObjectNode bundle, List<String> notes) {
  /** A line for each clause, parameter and column, as a person would write it. */
  private static final JsonPrinter PRINTER = new JsonPrinter((parent, child, depth) -> depth <= 2);

  private static final List<String> VERBS =
      List.of("create_", "get_", "list_", "update_", "delete_");

  public static Scaffold of(List<Relation> tables, Dialect dialect) {
    ParameterNames classes = new ParameterNames();
    Set<String> nameless = claimEnums(tables, classes);
    ObjectNode bundle =
        JsonNodeFactory.instance.objectNode().put("$edition", Edition.LATEST.number());
    List<String> notes = new ArrayList<>();
    for (Relation table : tables) {
      String base = ParameterNames.snake(table.qualifiedName(), "table");
      String noun = base;
      for (int n = 2; !claimAll(noun, classes); n++) {
        noun = base + "_" + n;
      }
      new TableQueries(table, noun, dialect, nameless, notes).addTo(bundle);
    }
    return new Scaffold(bundle, notes);
  }

  public String json() {
    return PRINTER.print(bundle);
  }

  /** The same bundle as a file of SQL. */
  public String sql() {
    StringJoiner queries = new StringJoiner("\n");
    for (Map.Entry<String, JsonNode> entry : bundle.properties()) {
      JsonNode value = entry.getValue();
      queries.add(value.isObject() ? asSql(entry.getKey(), value) : comment(entry.getKey(), value));
    }
    return queries.toString();
  }

  private static String asSql(String name, JsonNode definition) {
    StringBuilder text = new StringBuilder("-- name: " + name + "\n");
    for (Map.Entry<String, JsonNode> key : definition.properties()) {
      if (key.getKey().equals("description")) {
        text.append("-- ").append(key.getValue().asText().replaceAll("\\R", " ")).append('\n');
      } else if (!key.getKey().equals("query")) {
        text.append(comment(key.getKey(), key.getValue()));
      }
    }
    JsonNode query = definition.path("query");
    StringJoiner lines = new StringJoiner("\n");
    (query.isArray() ? query : List.of(query)).forEach(line -> lines.add(line.asText()));
    return text + lines.toString() + ";\n";
  }

  private static String comment(String key, JsonNode value) {
    String json = new JsonPrinter((parent, child, depth) -> false).print(value);
    return (key + ": " + json)
        .lines()
        .map(line -> "-- " + line + "\n")
        .collect(Collectors.joining());
  }

  private static boolean claimAll(String noun, ParameterNames classes) {
    return VERBS.stream().allMatch(verb -> classes.take(verb + noun))
        && classes.take(noun + "_row");
  }

  /** Reserves the Java names of the database's enums, and returns the types that get none. */
  private static Set<String> claimEnums(List<Relation> tables, ParameterNames classes) {
    Set<String> seen = new HashSet<>();
    Set<String> nameless = new HashSet<>();
    for (Relation table : tables) {
      for (Relation.Attribute column : table.columns()) {
        SqlType type = column.type();
        if (type != null && type.isEnum() && seen.add(type.name().replace("[]", ""))) {
          String name = type.name().replace("[]", "");
          String bare = name.replaceFirst("^public\\.", "");
          if (JavaNames.type(bare).isEmpty() || !classes.take(bare)) {
            nameless.addAll(List.of(name, name + "[]"));
          }
        }
      }
    }
    return nameless;
  }
}
