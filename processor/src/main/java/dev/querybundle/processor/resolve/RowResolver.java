package dev.querybundle.processor.resolve;

import dev.querybundle.processor.model.Declaration;
import dev.querybundle.processor.model.Declaration.Component;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.Reading;
import dev.querybundle.processor.read.Definition.Level;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Nest;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the record for each level of a result: the query's own, a shared one, or the user's.
 *
 * @param classes null if the user's classes cannot be seen
 */
record RowResolver(
    List<ResultColumn> columns,
    Declarations declarations,
    @Nullable UserClasses classes,
    Report report) {
  Reading.Row root(Level level, Nest nest, JavaClass queryClass) {
    return row(level, nest, queryClass.nested("Row"));
  }

  /** Resolves a level, whose record has this name unless {@code row} gives another. */
  Reading.Row row(Level level, Nest nest, JavaClass ownName) {
    Json.Text named = level.row();
    boolean users = named != null && named.value().contains(".");
    JavaClass name =
        named == null || users
            ? ownName
            : declarations.topLevel(JavaNames.chosenType(named.value()));
    Map<String, Reading> readings = readings(level, nest, name.outermost());
    if (named != null && users && classes != null) {
      return new UserTypeReader(classes, report)
          .usable(named)
          .map(found -> new UserRows(named, report).match(found, readings))
          .orElse(new Reading.Row(name, List.of()));
    }
    Json.Text at = named == null ? level.name() : named;
    String owner =
        named != null && !users
            ? "the row \"" + named.value() + "\""
            : nest.name().isEmpty() ? "the row" : "the child \"" + nest.name() + "\"";
    return declarations.claim(name, owner, at.place(), report)
        ? declare(name, readings, at)
        : new Reading.Row(name, List.of());
  }

  private Map<String, Reading> readings(Level level, Nest nest, JavaClass home) {
    ComponentNames names = new ComponentNames("column", report);
    Map<String, Reading> readings = new LinkedHashMap<>();
    for (int index : nest.columns()) {
      ResultColumn column = columns.get(index);
      Reading cell = new JsonReadings(this).of(index, level, home);
      readings.put(names.add(column.shownName(), cell.javaType(), column.place()), cell);
    }
    for (int index = 0; index < nest.children().size(); index++) {
      Level child = level.children().get(index);
      JavaClass name = JavaNames.nested(home, JavaNames.type(child.name().value()));
      Reading reading =
          new Reading.Child(
              index,
              child.many(),
              child.count() == Level.Count.OPTIONAL,
              child.scalar()
                  ? cell(nest.children().get(index).columns().get(0))
                  : row(child, nest.children().get(index), name));
      readings.put(
          names.add(child.name().value(), reading.javaType(), child.name().place()), reading);
    }
    return readings;
  }

  private Reading cell(int index) {
    return new Reading.Cell(index, columns.get(index).type(), columns.get(index).nullable());
  }

  /** Queries that share a record match it by name, and a component is nullable if it is in any. */
  private Reading.Row declare(JavaClass name, Map<String, Reading> readings, Json.Text at) {
    List<Component> own =
        readings.entrySet().stream()
            .map(entry -> new Component(entry.getKey(), entry.getValue().javaType()))
            .toList();
    List<Component> earlier = declarations.componentsOf(name).orElse(own);
    if (!shapeOf(earlier).equals(shapeOf(own))) {
      report.add(
          Message.BAD_ROW,
          at.place(),
          name.simpleName()
              + " is ("
              + describe(earlier)
              + ") in an earlier query, but ("
              + describe(own)
              + ") here; make the columns agree, or use another name");
      return new Reading.Row(name, List.of());
    }
    List<Component> widened = new ArrayList<>();
    List<Reading> ordered = new ArrayList<>();
    for (Component component : earlier) {
      Reading reading = Objects.requireNonNull(readings.get(component.name()));
      widened.add(new Component(component.name(), component.type().holding(reading.javaType())));
      ordered.add(reading);
    }
    declarations.put(new Declaration.RecordType(name, "A row of the result.", widened));
    return new Reading.Row(name, ordered);
  }

  private static Map<String, String> shapeOf(List<Component> components) {
    return components.stream()
        .collect(
            Collectors.toMap(
                Component::name, component -> component.type().widened().orNull(true).toString()));
  }

  private static String describe(List<Component> components) {
    return components.stream()
        .map(
            component -> UserRows.unqualified(component.type().toString()) + " " + component.name())
        .collect(Collectors.joining(", "));
  }
}
