package dev.querybundle.processor.read;

import com.fasterxml.jackson.databind.node.IntNode;
import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.processor.read.Definition.Level;
import dev.querybundle.processor.read.Definition.Returned;
import dev.querybundle.processor.read.Definition.Returns;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads one query's definition. */
record DefinitionReader(Located file, List<Dialect> dialects, Settings settings, Report report) {
  static final List<String> KEYS =
      List.of(
          "query",
          "file",
          "args",
          "returns",
          "row",
          "scalar",
          "checked",
          "description",
          "key",
          "nest",
          "step",
          "expect",
          "page",
          "allow");
  private static final int DEFAULT_LIMIT = 100;
  private static final List<String> CHILD_KEYS =
      List.of("key", "list", "optional", "one", "row", "scalar", "nest");

  /** The definition, with whatever was wrong left out; empty if it has no SQL to go on with. */
  Optional<Definition> read(Json.Member member) {
    return Fields.of(member.value(), "a definition", KEYS, report)
        .map(fields -> definition(member.key(), fields))
        .filter(definition -> definition.sql().size() == dialects.size());
  }

  private Definition definition(Json.Text name, Fields fields) {
    Map<String, Argument> args = new LinkedHashMap<>();
    List<Json.Member> entries = fields.members("args");
    boolean paged = fields.flag("page", false);
    for (Json.Member entry : paged ? withPaging(entries, name.place()) : entries) {
      args.put(
          entry.key().value(),
          ArgumentReader.read(entry, settings.args(), report).orElse(Argument.blank(entry.key())));
    }
    Map<String, Argument> paging = new LinkedHashMap<>();
    for (String each : paged ? Definition.PAGING : List.<String>of()) {
      paging.put(each, Objects.requireNonNull(args.remove(each)));
    }
    Definition.Expect expect = fields.text("expect").flatMap(this::expect).orElse(null);
    return new Definition(
        name,
        fields.texts("description").stream()
            .map(Json.Text::value)
            .collect(Collectors.joining("\n")),
        sql(name, fields),
        args,
        fields
            .get("returns")
            .map(this::returns)
            .orElse(
                expect == Definition.Expect.NONE
                    ? new Returns.Listed(List.of())
                    : new Returns.Unstated()),
        fields.flag("scalar", false),
        fields.flag("checked", true),
        allowsScan(fields),
        fields.text("step").orElse(null),
        level(name, Level.Count.LIST, List.of(), fields),
        expect,
        fields.get("query").orElse(null) instanceof Json.Sql sql
            ? sql.signature()
            : Definition.Signature.NONE,
        paging);
  }

  /** A bundle may bound the offset and the limit, and give them other defaults. */
  private List<Json.Member> withPaging(List<Json.Member> entries, Place place) {
    JsonDraft draft = new JsonDraft(place, entries);
    for (String name : Definition.PAGING) {
      draft.suggest(new Json.Text(place, "integer"), name, "type");
      boolean own = entries.stream().anyMatch(entry -> entry.key().value().equals(name));
      if (!own) {
        draft.suggest(
            new Json.Literal(place, IntNode.valueOf(name.equals("limit") ? DEFAULT_LIMIT : 0)),
            name,
            "default");
      }
    }
    return draft.toJson().members();
  }

  private boolean allowsScan(Fields fields) {
    List<Json.Text> allowed = fields.texts("allow");
    allowed.stream()
        .filter(word -> !word.value().equals("scan"))
        .forEach(word -> report.add(Message.WRONG_SHAPE, word.place(), "\"allow\"", "[\"scan\"]"));
    return !allowed.isEmpty();
  }

  private Optional<Definition.Expect> expect(Json.Text word) {
    List<String> words =
        Stream.of(Definition.Expect.values()).map(each -> Names.lower(each.name())).toList();
    if (!words.contains(word.value())) {
      report.add(
          Message.BAD_EXPECT,
          word.place(),
          "cannot be \"" + word.value() + "\"; " + Suggestion.hint(word.value(), words));
      return Optional.empty();
    }
    return Optional.of(Definition.Expect.valueOf(word.value().toUpperCase(Locale.ROOT)));
  }

  private Map<Dialect, SqlText> sql(Json.Text name, Fields fields) {
    Optional<Json> inline = fields.get("query");
    Optional<Json> path = fields.get("file");
    if (inline.isEmpty()
        && path.isEmpty()
        && (fields.isMisspelt("query") || fields.isMisspelt("file"))) {
      return Map.of();
    }
    if (inline.isPresent() == path.isPresent()) {
      report.add(
          Message.MISSING_SQL,
          name.place(),
          inline.isPresent() ? "there are two sources of SQL" : "there is no SQL");
      return Map.of();
    }
    SqlReader reader = new SqlReader(dialects, report);
    return inline.isPresent()
        ? reader.inline(inline.get(), "\"query\"")
        : reader.inFile(path.get(), file);
  }

  private Returns returns(Json json) {
    Map<String, Returned> columns = new LinkedHashMap<>();
    if (json instanceof Json.Text text && text.value().matches("~\\[.+]")) {
      return new Returns.Chosen(text.value().substring(2, text.value().length() - 1), text.place());
    } else if (json instanceof Json.Items) {
      for (Json.Text name : Fields.texts(json, "\"returns\"", report)) {
        columns.putIfAbsent(name.value(), new Returned(name, null));
      }
    } else if (json instanceof Json.Members object) {
      for (Json.Member column : object.members()) {
        if (column.value() instanceof Json.Text type) {
          columns.put(column.key().value(), new Returned(column.key(), type));
        } else {
          report.add(
              Message.BAD_RETURNS,
              column.value().place(),
              "needs a type's name here, such as \"string\" or \"integer?\"");
        }
      }
    } else {
      report.add(
          Message.BAD_RETURNS,
          json.place(),
          "must be an array of names, an object of name to type, or \"~[name]\"");
    }
    return new Returns.Listed(List.copyOf(columns.values()));
  }

  private Level level(Json.Text name, Level.Count count, List<Json.Text> columns, Fields fields) {
    List<Level> children = new ArrayList<>();
    List<Level> json = new ArrayList<>();
    for (Json.Member child : fields.members("nest")) {
      if (JsonLevels.isOne(child.value())) {
        json.add(JsonLevels.read(child, report));
        continue;
      }
      Fields.of(child.value(), "the child \"" + child.key().value() + "\"", CHILD_KEYS, report)
          .ifPresent(childFields -> children.add(child(child.key(), childFields)));
    }
    return new Level(
        name,
        count,
        fields.texts("key"),
        JsonLevels.among(columns, json),
        fields.text("row").orElse(null),
        !columns.isEmpty() && fields.flag("scalar", false),
        children,
        json);
  }

  private Level child(Json.Text name, Fields fields) {
    Map<Level.Count, List<Json.Text>> given = new EnumMap<>(Level.Count.class);
    for (Level.Count count : Level.Count.values()) {
      given.put(count, fields.texts(Names.lower(count.name())));
    }
    given.values().removeIf(List::isEmpty);
    if (given.size() != 1) {
      report.add(
          Message.BAD_NEST,
          name.place(),
          "name the columns of \""
              + name.value()
              + "\" in either \"list\", \"optional\" or \"one\"");
    }
    Level.Count count = given.keySet().stream().findFirst().orElse(Level.Count.OPTIONAL);
    return level(name, count, given.getOrDefault(count, List.of()), fields);
  }
}
