package dev.querybundle.processor.resolve;

import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.Mapping;
import dev.querybundle.processor.model.Reading;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.resolve.UserClasses.UserClass;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.JsonShape;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Works out the JSON of one of the user's records, or reports why it has none. */
final class JsonRecordReader {
  private static final String LIST = "java.util.List<";
  private static final String MAP = "java.util.Map<java.lang.String, ";
  private static final List<Type> BUILT_IN =
      Stream.concat(
              Stream.of(Type.INT, Type.CALENDAR_INTERVAL),
              EnumSet.complementOf(EnumSet.of(Kind.JSON, Kind.ANY, Kind.ARRAY)).stream()
                  .map(Type::of))
          .toList();

  /** A value as the runtime knows it, and as generated code reads it. */
  private record Part(Type type, Reading reading) {}

  private final UserClasses classes;
  private final List<Settings.UserType> entries;
  private final Settings.UserType entry;
  private final Report report;
  private final Set<JavaClass> open = new HashSet<>();

  /** Reads one of the entries of {@code $types}; the others say how classes in it are stored. */
  JsonRecordReader(
      UserClasses classes,
      List<Settings.UserType> entries,
      Settings.UserType entry,
      Report report) {
    this.classes = classes;
    this.entries = entries;
    this.entry = entry;
    this.report = report;
  }

  Optional<CustomType> read() {
    String name = entry.name().value();
    if (entry.converter() != null || !entry.labels().isEmpty()) {
      return refuse(
          name + " is stored as JSON by generated code; remove its \"converter\" or \"labels\"");
    }
    return new UserTypeReader(classes, report)
        .usable(entry.name())
        .flatMap(
            found ->
                found.components().isEmpty()
                    ? refuse(
                        name
                            + " is not a record with components; make it one, or give it a \"converter\" in place of \"json\"")
                    : object(found, 0, false))
        .map(
            part ->
                new CustomType(
                    new Mapping.JsonRecord(
                        part.reading().javaType().base(),
                        part.type(),
                        (Reading.Json) part.reading()),
                    part.type()));
  }

  private Optional<Part> object(UserClass found, int index, boolean nullable) {
    if (!open.add(found.name())) {
      return refuse(
          found.name()
              + " holds itself, so its JSON has no fixed depth; give it a \"converter\" in place of \"json\"");
    }
    List<Column> members = new ArrayList<>();
    List<Reading> readings = new ArrayList<>();
    for (UserClasses.Component component : found.components()) {
      Optional<Part> part =
          part(found.name().simpleName(), component, component.type(), 0, members.size());
      if (part.isEmpty()) {
        return part;
      }
      members.add(
          new Column(
              component.name(), part.get().type(), component.nullableAt().contains(0), false));
      readings.add(part.get().reading());
    }
    open.remove(found.name());
    return Optional.of(
        shaped(
            new JsonShape(JsonShape.Form.OBJECT, members),
            index,
            nullable,
            new Reading.Row(
                found.name(),
                readings,
                found.components().stream().map(UserClasses.Component::accessor).toList())));
  }

  /** The part of a component's type that is spelt so, at this depth of type arguments. */
  private Optional<Part> part(
      String owner, UserClasses.Component component, String spelt, int depth, int index) {
    boolean nullable = component.nullableAt().contains(depth);
    if (spelt.startsWith(LIST) || spelt.startsWith(MAP)) {
      boolean list = spelt.startsWith(LIST);
      return part(
              owner,
              component,
              spelt.substring((list ? LIST : MAP).length(), spelt.length() - 1),
              depth + 1,
              0)
          .map(
              item -> {
                Column each =
                    new Column("", item.type(), component.nullableAt().contains(depth + 1), false);
                return shaped(
                    list ? JsonShape.list(each) : JsonShape.map(each),
                    index,
                    nullable,
                    item.reading());
              });
    }
    for (Type type : BUILT_IN) {
      if (ValueType.plain(type).javaType(true).isSpelt(spelt)) {
        return Optional.of(single(ValueType.plain(type), index, nullable));
      }
    }
    Json.Text name = new Json.Text(entry.name().place(), spelt);
    Optional<UserClass> found = classes.find(spelt).filter(UserClass::usable);
    Optional<Settings.UserType> mapped =
        entries.stream()
            .filter(other -> !other.json() && other.name().value().equals(spelt))
            .findFirst();
    if (mapped.isPresent() || found.filter(each -> !each.constants().isEmpty()).isPresent()) {
      return new UserTypeReader(classes, report)
          .read(mapped.orElse(Settings.UserType.named(name)))
          .map(
              custom ->
                  single(
                      custom.over(custom.stored(), component.name(), name.place(), report),
                      index,
                      nullable));
    }
    return found.isPresent() && !found.get().components().isEmpty()
        ? object(found.get(), index, nullable)
        : refuse(
            owner
                + "."
                + component.name()
                + " holds "
                + spelt
                + ", which has no JSON; use a built-in type, an accessible record or enum, a List, a Map with String keys, or a class in \"$types\"");
  }

  private static Part single(ValueType type, int index, boolean nullable) {
    return new Part(type.type(), new Reading.Cell(index, type, nullable));
  }

  private static Part shaped(JsonShape shape, int index, boolean nullable, Reading content) {
    return new Part(
        Type.JSON.holding(shape), new Reading.Json(index, shape.form(), nullable, content));
  }

  private <T> Optional<T> refuse(String why) {
    report.add(Message.BAD_JSON_RECORD, entry.name().place(), why);
    return Optional.empty();
  }
}
