package dev.querybundle.processor.read;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.processor.catalog.DeclaredFunction;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Gathers the settings of a bundle's files. */
final class SettingsReader {
  static final List<String> KEYS =
      List.of(
          "$schema",
          "$comment",
          "$sql",
          "$args",
          "$types",
          "$ids",
          "$functions",
          "$edition",
          "$interface",
          "$jackson",
          "$shares",
          "$unknown");
  private static final List<String> TYPE_KEYS =
      List.of("converter", "supplied", "columns", "databaseTypes", "labels", "json");
  private static final List<String> FUNCTION_KEYS = List.of("args", "returns", "aggregate");

  private final List<Dialect> dialects;
  private final Report report;
  private final Map<String, Map<Dialect, SqlText>> snippets = new LinkedHashMap<>();
  private final Map<String, Json> args = new LinkedHashMap<>();
  private final List<Settings.UserType> types = new ArrayList<>();
  private final List<Settings.TypedId> ids = new ArrayList<>();
  private final List<DeclaredFunction> functions = new ArrayList<>();

  /** The settings that have one value for the whole bundle. */
  private final Map<String, Json> single = new HashMap<>();

  private final Map<String, Map<String, Place>> defined = new HashMap<>();
  private boolean unknown;

  SettingsReader(List<Dialect> dialects, Report report) {
    this.dialects = dialects;
    this.report = report;
  }

  static boolean isSetting(Json.Member member) {
    return member.key().value().startsWith("$");
  }

  void add(Json.Members file) {
    List<Json.Member> members = file.members().stream().filter(SettingsReader::isSetting).toList();
    Fields fields =
        Fields.of(new Json.Members(file.place(), members), "a bundle", KEYS, report).orElseThrow();
    for (Json.Member snippet : newEntries(fields, "$sql")) {
      String name = snippet.key().value();
      snippets.put(
          name,
          new SqlReader(dialects, report).inline(snippet.value(), "the snippet \"" + name + "\""));
    }
    newEntries(fields, "$args").forEach(entry -> args.put(entry.key().value(), entry.value()));
    newEntries(fields, "$types").forEach(this::addType);
    newEntries(fields, "$functions").forEach(this::addFunction);
    fields.get("$ids").ifPresent(this::addIds);
    fields.get("$edition").ifPresent(json -> addSingle("$edition", json));
    fields.text("$interface").ifPresent(json -> addSingle("$interface", json));
    fields.text("$shares").ifPresent(json -> addSingle("$shares", json));
    if (fields.flag("$jackson", false)) {
      fields.get("$jackson").ifPresent(json -> addSingle("$jackson", json));
    }
    unknown |= fields.flag("$unknown", false);
  }

  private void addSingle(String key, Json value) {
    Json first = single.putIfAbsent(key, value);
    if (first != null && !first.plain().equals(value.plain())) {
      report.add(Message.DUPLICATE_KEY, value.place(), key, first.place().toString());
    }
  }

  /** The edition that a file states, if one does. */
  Optional<Edition> edition() {
    return Optional.ofNullable(single.get("$edition"))
        .map(
            json -> {
              if (!json.plain().toString().matches("[12]")) {
                report.add(
                    Message.WRONG_SHAPE,
                    json.place(),
                    "\"$edition\"",
                    "1 or 2, the editions that this release knows");
              }
              return json.plain().asInt() == 1 ? Edition.FIRST : Edition.LATEST;
            });
  }

  /** The settings of all the files added. */
  Settings finish(Edition edition) {
    // An entry that no query uses yet would otherwise hide its mistakes.
    args.forEach(
        (name, json) ->
            ArgumentReader.read(
                new Json.Member(new Json.Text(json.place(), name), json), args, report));
    return new Settings(
        snippets,
        args,
        types,
        ids,
        functions,
        edition,
        (Json.Text) single.get("$interface"),
        Optional.ofNullable(single.get("$jackson")).map(Json::place).orElse(null),
        (Json.Text) single.get("$shares"),
        unknown);
  }

  private List<Json.Member> newEntries(Fields fields, String setting) {
    Map<String, Place> taken = defined.computeIfAbsent(setting, first -> new HashMap<>());
    return fields.members(setting).stream().filter(entry -> entry.claimKey(taken, report)).toList();
  }

  private void addType(Json.Member entry) {
    Fields.of(entry.value(), "an entry of \"$types\"", TYPE_KEYS, report)
        .map(
            fields ->
                new Settings.UserType(
                    entry.key(),
                    fields.text("converter").orElse(null),
                    fields.flag("supplied", false),
                    fields.texts("columns"),
                    fields.texts("databaseTypes"),
                    fields.texts("labels"),
                    fields.flag("json", false)))
        .ifPresent(types::add);
  }

  private void addIds(Json json) {
    if (json.plain().isBoolean()) {
      if (json.plain().asBoolean()) {
        ids.add(new Settings.TypedId(json.place(), null, null));
      }
    } else if (json instanceof Json.Members object) {
      for (Json.Member entry : object.members()) {
        if (entry.value() instanceof Json.Text name) {
          ids.add(new Settings.TypedId(entry.key().place(), entry.key().value(), name.value()));
        } else {
          report.add(
              Message.WRONG_SHAPE,
              entry.value().place(),
              "a typed id",
              "a record's name, such as \"UserId\"");
        }
      }
    } else {
      for (Json.Text table :
          Fields.texts(json, "\"$ids\", unless it is true or an object,", report)) {
        ids.add(new Settings.TypedId(table.place(), table.value(), null));
      }
    }
  }

  private void addFunction(Json.Member entry) {
    Fields fields =
        Fields.of(entry.value(), "an entry of \"$functions\"", FUNCTION_KEYS, report).orElse(null);
    if (fields == null) {
      return;
    }
    List<Kind> arguments =
        fields.texts("args").stream()
            .map(type -> scalarName(type).kind().orElse(Kind.ANY))
            .toList();
    TypeSpelling result = fields.text("returns").map(this::scalarName).orElse(null);
    if (result != null) {
      Kind kind = result.kind().orElse(Kind.ANY);
      boolean aggregate = fields.flag("aggregate", false);
      functions.add(
          new DeclaredFunction(entry.key().value(), arguments, kind, result.nullable(), aggregate));
    } else if (fields.get("returns").isEmpty()) {
      report.add(
          Message.WRONG_SHAPE, entry.value().place(), "a function", "given a type in \"returns\"");
    }
  }

  private TypeSpelling scalarName(Json.Text text) {
    TypeSpelling name = TypeSpelling.parse(text.value());
    if (name.kind().isEmpty() || name.array()) {
      report.add(
          Message.UNKNOWN_TYPE,
          text.place(),
          "type",
          text.value(),
          Suggestion.hint(name.base(), TypeSpelling.KINDS));
    }
    return name;
  }
}
