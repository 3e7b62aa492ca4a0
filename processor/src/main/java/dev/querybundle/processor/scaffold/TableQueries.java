package dev.querybundle.processor.scaffold;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.querybundle.Dialect;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.diff.plan.Quoting;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.JavaType;
import dev.querybundle.processor.model.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes one table's queries. */
final class TableQueries {

  private static final int LINE_WIDTH = 90;
  private static final int PAGE = 100;

  /**
   * A column.
   *
   * @param handle its name as a parameter and in a result
   * @param declared the type to declare, or empty if the inferred one will do
   */
  private record Field(Relation.Attribute column, String sql, String handle, String declared) {
    String assignment() {
      return sql + " = @" + handle;
    }

    int slots() {
      SqlType type = column.type();
      return type == null ? 1 : ValueType.plain(type.type()).javaType(false).slots();
    }
  }

  private final Relation table;
  private final String noun;
  private final Dialect dialect;
  private final List<String> notes;
  private final String name;
  private final List<Field> fields = new ArrayList<>();
  private final List<Field> key = new ArrayList<>();

  TableQueries(
      Relation table, String noun, Dialect dialect, Set<String> namelessEnums, List<String> notes) {
    this.table = table;
    this.noun = noun;
    this.dialect = dialect;
    this.notes = notes;
    this.name = (table.schema().isEmpty() ? "" : quote(table.schema()) + ".") + quote(table.name());
    ParameterNames handles = new ParameterNames();
    for (Relation.Attribute column : table.columns()) {
      SqlType type = column.type();
      boolean plain = type == null || namelessEnums.contains(type.name());
      String declared =
          !plain ? "" : type != null && type.type().item() != null ? "string?[]" : "string";
      fields.add(
          new Field(
              column, quote(column.name()), handles.claim(column.name(), "column"), declared));
      if (type == null) {
        notes.add(
            table.name() + "." + column.name() + " has no known type, so it is declared a string");
      }
    }
    for (String column : table.primaryKey()) {
      fields.stream().filter(field -> field.column().name().equals(column)).forEach(key::add);
    }
  }

  void addTo(ObjectNode bundle) {
    if (fields.isEmpty()) {
      notes.add(table.qualifiedName() + " has no columns, so it gets no queries");
      return;
    }
    create(bundle);
    List<Field> shown = fitting(fields, key::contains);
    String select = "SELECT " + join(shown, this::selected, ", ");
    String where = "WHERE " + join(key, Field::assignment, " AND ");
    if (key.isEmpty()) {
      notes.add(table.qualifiedName() + " has no primary key, so it gets only create and list");
    } else {
      ObjectNode get =
          query(bundle, "get_", "One row of %s, by its key.", select, "FROM " + name, where);
      declareArguments(get, key, false);
      declareRow(get, shown);
    }
    String order =
        key.isEmpty() ? "" : "ORDER BY " + join(key, field -> name + "." + field.sql(), ", ") + " ";
    ObjectNode list =
        query(
            bundle,
            "list_",
            "A page of the rows of %s.",
            select,
            "FROM " + name,
            order + "LIMIT @limit OFFSET @offset");
    ObjectNode paging = list.putObject("args");
    declareCount(paging.putObject("limit"), PAGE, 1);
    declareCount(paging.putObject("offset"), 0, 0);
    declareRow(list, shown);
    if (!key.isEmpty()) {
      update(bundle, where);
      declareArguments(
          query(bundle, "delete_", "Removes one row of %s.", "DELETE FROM " + name, where),
          key,
          false);
    }
  }

  private static void declareCount(ObjectNode argument, int byDefault, int least) {
    argument.put("type", "integer").put("default", byDefault);
    argument.putArray("range").add(least).addNull();
  }

  private void create(ObjectNode bundle) {
    List<Field> given =
        fitting(
            fields.stream()
                .filter(field -> !field.column().generated() && !field.column().hasDefault())
                .toList(),
            field -> field.column().notNull());
    if (given.stream().mapToInt(Field::slots).sum() > JavaType.MOST_SLOTS) {
      notes.add(
          table.qualifiedName()
              + " requires more values than a Java record holds, so it gets no create");
      return;
    }
    String columns = given.isEmpty() ? "" : " (" + join(given, Field::sql, ", ") + ")";
    String values =
        given.isEmpty()
            ? "DEFAULT VALUES"
            : "VALUES (" + join(given, field -> "@" + field.handle(), ", ") + ")";
    String returning = key.isEmpty() ? "" : "RETURNING " + join(key, this::selected, ", ");
    String description = "Adds a row to %s" + (key.isEmpty() ? "." : ", and gives its key.");
    ObjectNode create =
        query(bundle, "create_", description, "INSERT INTO " + name + columns, values, returning);
    declareArguments(create, given, true);
    declareReturns(create, key);
    if (key.size() == 1) {
      create.put("scalar", true);
    }
  }

  private void update(ObjectNode bundle, String where) {
    List<Field> all =
        fitting(
            fields.stream()
                .filter(field -> key.contains(field) || !field.column().generated())
                .toList(),
            key::contains);
    List<Field> changed = all.stream().filter(field -> !key.contains(field)).toList();
    if (!changed.isEmpty()) {
      String set = "SET " + join(changed, Field::assignment, ", ");
      ObjectNode update =
          query(
              bundle,
              "update_",
              "Replaces the values of one row of %s.",
              "UPDATE " + name,
              set,
              where);
      declareArguments(update, key, false);
      declareArguments(update, changed, true);
    }
  }

  /** The fields that must be there, and as many of the others as a record holds. */
  private List<Field> fitting(List<Field> candidates, Predicate<Field> required) {
    int free =
        JavaType.MOST_SLOTS - candidates.stream().filter(required).mapToInt(Field::slots).sum();
    List<Field> chosen = new ArrayList<>();
    for (Field field : candidates) {
      free -= required.test(field) ? 0 : field.slots();
      if (required.test(field) || free >= 0) {
        chosen.add(field);
      }
    }
    String note =
        table.qualifiedName() + " is wider than a Java record, so its last columns are left out";
    if (chosen.size() < candidates.size() && !notes.contains(note)) {
      notes.add(note);
    }
    return chosen;
  }

  private ObjectNode query(ObjectNode bundle, String verb, String description, String... clauses) {
    ObjectNode query = bundle.putObject(verb + noun);
    query.put("description", description.formatted(table.qualifiedName()));
    String line = String.join(" ", clauses).strip();
    if (line.length() <= LINE_WIDTH) {
      query.put("query", line);
    } else {
      Stream.of(clauses).filter(clause -> !clause.isEmpty()).forEach(query.putArray("query")::add);
    }
    return query;
  }

  private static void declareArguments(ObjectNode query, List<Field> parameters, boolean stored) {
    for (Field field : parameters) {
      if (!field.declared().isEmpty()) {
        ObjectNode argument =
            query.withObject("/args").putObject(field.handle()).put("type", field.declared());
        if (stored && !field.column().notNull()) {
          argument.put("nullable", true);
        }
      }
    }
  }

  private void declareRow(ObjectNode query, List<Field> columns) {
    declareReturns(query, columns);
    query.put("row", JavaNames.type(noun + "_row"));
  }

  private static void declareReturns(ObjectNode query, List<Field> columns) {
    if (columns.stream().anyMatch(field -> !field.declared().isEmpty())) {
      ObjectNode returns = query.putObject("returns");
      for (Field field : columns) {
        String nullable = field.column().notNull() ? "" : "?";
        returns.put(
            field.handle(), field.declared().isEmpty() ? "auto" : field.declared() + nullable);
      }
    }
  }

  private String selected(Field field) {
    return field.handle().equals(field.column().name())
        ? field.sql()
        : field.sql() + " AS " + quote(field.handle());
  }

  /** SQLite keeps a name's case without quotes, which would need escapes in JSON. */
  private String quote(String word) {
    String lower = word.toLowerCase(Locale.ROOT);
    boolean plain = word.matches("\\w+") && Quoting.name(lower).equals(lower);
    return switch (dialect) {
      case SQLITE -> plain ? word : Quoting.name(word);
      case POSTGRESQL -> Quoting.name(word);
    };
  }

  private static String join(List<Field> fields, Function<Field, String> text, String separator) {
    return fields.stream().map(text).collect(Collectors.joining(separator));
  }
}
