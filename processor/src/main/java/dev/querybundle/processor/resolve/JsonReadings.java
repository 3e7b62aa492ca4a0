package dev.querybundle.processor.resolve;

import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.Reading;
import dev.querybundle.processor.read.Definition.Level;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.report.Message;
import dev.querybundle.spi.JsonShape;
import dev.querybundle.spi.Nest;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the records of children that are built as JSON. An object is resolved as a flat row is. */
record JsonReadings(RowResolver rows) {
  /** How any column of a level is read. New records are nested in {@code home}. */
  Reading of(int index, Level level, JavaClass home) {
    ResultColumn column = rows.columns().get(index);
    Json.Text name = new Json.Text(column.place(), column.name());
    Level child =
        level.json().stream()
            .filter(each -> JsonColumns.names(each, column.name()))
            .findFirst()
            .orElse(
                new Level(
                    name,
                    Level.Count.LIST,
                    List.of(),
                    List.of(),
                    null,
                    false,
                    List.of(),
                    List.of()));
    return of(index, column, child, home);
  }

  private Reading of(int index, ResultColumn column, Level level, JavaClass home) {
    List<ResultColumn> members = column.members();
    if (column.type().type().isBuiltList()) {
      return new Reading.Json(
          index, JsonShape.Form.LIST, false, of(0, members.get(0), level, home));
    }
    for (Level inner : level.json()) {
      if (members.stream()
          .noneMatch(
              member -> JsonColumns.names(inner, member.name()) && !member.members().isEmpty())) {
        refuse(
            inner,
            "is no object or list in \""
                + level.name().value()
                + "\"; correct the name, or remove it");
      }
    }
    if (members.isEmpty()) {
      if (level.row() != null) {
        refuse(level, "holds single values, so it has no record; remove its \"row\"");
      }
      return new Reading.Cell(index, column.type(), column.nullable());
    }
    String name = level.name().value();
    Nest flat =
        new Nest(
            name, false, List.of(), IntStream.range(0, members.size()).boxed().toList(), List.of());
    Reading.Row row =
        new RowResolver(members, rows.declarations(), rows.classes(), rows.report())
            .row(level, flat, JavaNames.nested(home, JavaNames.type(name)));
    return new Reading.Json(index, JsonShape.Form.OBJECT, column.nullable(), row);
  }

  private void refuse(Level level, String why) {
    rows.report().add(Message.BAD_JSON_CHILD, level.name().place(), level.name().value(), why);
  }
}
