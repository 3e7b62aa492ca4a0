package dev.querybundle.processor.resolve;

import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.processor.analysis.Analysis.Output;
import dev.querybundle.processor.analysis.BuiltJson;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.Mapping;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.probe.Answer;
import dev.querybundle.processor.read.Definition;
import dev.querybundle.processor.read.Definition.Level;
import dev.querybundle.processor.read.Definition.Returned;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.JsonShape;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Types the columns that hold children as JSON, by what every variant on every database builds. */
record JsonColumns(Definition definition, List<Answer> answers, TypeResolver types, Report report) {
  /** Empty unless {@code nest} says that the column is JSON. */
  Optional<ResultColumn> resolve(Returned column, List<Integer> positions) {
    return definition
        .shape()
        .jsonColumns()
        .filter(level -> names(level, column.name().value()))
        .findFirst()
        .map(level -> typed(column, positions, level.name().place()));
  }

  static boolean names(Level level, String column) {
    return JavaNames.essence(level.name().value()).equals(JavaNames.essence(column));
  }

  void checkAllAmong(List<ResultColumn> columns) {
    if (report.hasErrors()) {
      return;
    }
    for (Level level : definition.shape().jsonColumns().toList()) {
      if (columns.stream().noneMatch(column -> names(level, column.name()))) {
        String name = level.name().value();
        report.add(
            Message.MISSING_RETURNED_COLUMN,
            level.name().place(),
            "nest",
            name,
            Suggestion.hint(name, columns.stream().map(ResultColumn::name).toList()));
      }
    }
  }

  private ResultColumn typed(Returned column, List<Integer> positions, Place place) {
    String name = column.name().value();
    if (answers.isEmpty()
        || positions.contains(-1)
        || definition.returns() instanceof Definition.Returns.Chosen) {
      return refuse(
          name,
          place,
          "can be typed only in a query that is checked against a schema and always returns it");
    }
    if (column.type() != null && !column.type().value().equalsIgnoreCase(TypeResolver.INFERRED)) {
      return refuse(
          name, place, "takes its type from the SQL; write \"auto\" for it in \"returns\"");
    }
    List<Output> outputs =
        IntStream.range(0, answers.size())
            .mapToObj(i -> answers.get(i).analysis().columns().get(positions.get(i)))
            .toList();
    if (outputs.stream().anyMatch(output -> output.json() == null)) {
      return refuse(
          name,
          place,
          "is not JSON that the query builds; use json_agg, json_build_object or to_json on PostgreSQL, and json_group_array or json_object on SQLite, or map a stored value in \"$types\"");
    }
    return member(name, name, outputs, positions, place);
  }

  /** The outputs are one for each answer. */
  private ResultColumn member(
      String name, String path, List<Output> outputs, List<Integer> positions, Place place) {
    for (int i = 0; i < outputs.size(); i++) {
      BuiltJson json = outputs.get(i).json();
      if (json != null && !json.problem().isEmpty()) {
        return refuse(path, place, (answers.get(i).circumstance() + " " + json.problem()).strip());
      }
      if (!outline(json).equals(outline(outputs.get(0).json()))) {
        return refuse(
            path,
            place,
            "is "
                + outline(outputs.get(0).json())
                + " "
                + answers.get(0).circumstance()
                + ", but "
                + outline(json)
                + " "
                + answers.get(i).circumstance()
                + "; make them agree");
      }
    }
    boolean nullable = outputs.stream().anyMatch(Output::nullable);
    BuiltJson first = outputs.get(0).json();
    if (first == null) {
      return new ResultColumn(
          name, "", place, single(path, outputs, place), nullable, false, false, positions);
    }
    List<ResultColumn> members = new ArrayList<>();
    for (Output member : first.members()) {
      List<Output> each = outputs.stream().map(output -> named(member.name(), output)).toList();
      members.add(
          member(
              member.name(),
              first.list() ? path : path + "." + member.name(),
              each,
              List.of(),
              place));
    }
    if (first.list() && members.get(0).nullable() && members.get(0).type().type().item() != null) {
      return refuse(
          path, place, "is a list of arrays that may be null; add FILTER (WHERE x IS NOT NULL)");
    }
    JsonShape shape =
        new JsonShape(
            first.list() ? JsonShape.Form.LIST : JsonShape.Form.OBJECT,
            members.stream().map(ResultColumn::toColumn).toList());
    return new ResultColumn(
        name,
        "",
        "",
        place,
        ValueType.plain(Type.STRING.holding(shape)),
        nullable,
        false,
        false,
        positions,
        members);
  }

  private ValueType single(String path, List<Output> outputs, Place place) {
    TypeObservations seen =
        new TypeObservations(
            IntStream.range(0, outputs.size())
                .mapToObj(
                    i ->
                        TypeObservation.of(
                            answers.get(i), outputs.get(i).type(), outputs.get(i).origins()))
                .toList());
    TypeResolver.Subject subject = new TypeResolver.Subject(path, place, false);
    ValueType type =
        types.withDatabaseEnum(types.inferred(subject, seen).orElseThrow(), subject, seen);
    if (type.mapping() instanceof Mapping.Supplied) {
      report.add(
          Message.BAD_JSON_CHILD,
          place,
          path,
          "has a supplied converter, which JSON cannot use; cast it, or select it outside the JSON");
    }
    if (type.type().kind() == Kind.JSON
        && outputs.stream()
            .anyMatch(
                output -> output.type() != null && output.type().type().kind() != Kind.JSON)) {
      report.add(
          Message.BAD_JSON_CHILD,
          place,
          path,
          "is JSON in a text column; write json(x) on SQLite, and select it outside the JSON on PostgreSQL");
    }
    return types.inResult(type);
  }

  private static Output named(String key, Output parent) {
    return Objects.requireNonNull(parent.json()).members().stream()
        .filter(member -> member.name().equals(key))
        .findFirst()
        .orElseThrow();
  }

  private static String outline(@Nullable BuiltJson json) {
    return json == null
        ? "a single value"
        : json.list()
            ? "a list"
            : "an object of " + json.members().stream().map(Output::name).sorted().toList();
  }

  private ResultColumn refuse(String path, Place place, String why) {
    report.add(Message.BAD_JSON_CHILD, place, path, why);
    return new ResultColumn(
        path, "", place, ValueType.plain(Type.ANY), true, false, false, List.of());
  }
}
