package dev.querybundle.processor.scaffold;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.querybundle.Dialect;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.saved.JsonPrinter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A bundle of create, get, list, update and delete queries.
 *
 * @param notes what was left out, and why
 */
public record Scaffold(String json, List<String> notes) {
  /** A line for each clause, parameter and column, as a person would write it. */
  private static final JsonPrinter PRINTER = new JsonPrinter((parent, child, depth) -> depth <= 2);

  private static final List<String> VERBS =
      List.of("create_", "get_", "list_", "update_", "delete_");

  public static Scaffold of(List<Relation> tables, Dialect dialect) {
    ParameterNames classes = new ParameterNames();
    Set<String> nameless = claimEnums(tables, classes);
    ObjectNode bundle = JsonNodeFactory.instance.objectNode();
    List<String> notes = new ArrayList<>();
    for (Relation table : tables) {
      String base = ParameterNames.snake(table.qualifiedName(), "table");
      String noun = base;
      for (int n = 2; !claimAll(noun, classes); n++) {
        noun = base + "_" + n;
      }
      new TableQueries(table, noun, dialect, nameless, notes).addTo(bundle);
    }
    return new Scaffold(PRINTER.print(bundle), notes);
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
