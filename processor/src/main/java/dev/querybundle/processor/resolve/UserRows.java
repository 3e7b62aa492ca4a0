package dev.querybundle.processor.resolve;

import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.JavaType;
import dev.querybundle.processor.model.Mapping;
import dev.querybundle.processor.model.Reading;
import dev.querybundle.processor.model.UsualType;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Matches a level's columns to the components of the user's own record, both ways. */
record UserRows(Json.Text at, Report report) {
  Reading.Row match(UserClasses.UserClass found, Map<String, Reading> readings) {
    if (found.constructor().isEmpty()) {
      refuse(
          found.name()
              + " is not a record, nor a class with one public constructor that takes values and declares no exception; make it one, or name a row without dots to have it generated");
      return new Reading.Row(found.name(), List.of());
    }
    // This is what javac calls a parameter whose name it does not know.
    if (found.constructor().get(0).name().equals("arg0") && !readings.containsKey("arg0")) {
      report.add(Message.NAMES_LOST, at.place(), found.name().toString());
      return new Reading.Row(found.name(), List.of());
    }
    Map<String, Reading> unused = new LinkedHashMap<>(readings);
    List<Reading> ordered = new ArrayList<>();
    for (UserClasses.Component component : found.constructor()) {
      String label = found.name().simpleName() + "." + component.name();
      Reading reading =
          unused.remove(
              readings.containsKey(component.name())
                  ? component.name()
                  : JavaNames.member(component.name()));
      if (reading == null) {
        refuse(
            "no column gives "
                + label
                + "; "
                + Suggestion.hint(component.name(), readings.keySet()));
      } else {
        Reading fitted = fitted(reading, component);
        check(label, component, fitted.javaType());
        ordered.add(fitted);
      }
    }
    if (!unused.isEmpty() && ordered.size() == found.constructor().size()) {
      refuse(
          found.name().simpleName()
              + " has no component for "
              + String.join(", ", unused.keySet())
              + "; add it, or leave the column out");
    }
    return new Reading.Row(found.name(), ordered);
  }

  /** A {@code long} takes an {@code int} column, and a {@code Duration} an interval. */
  private static Reading fitted(Reading reading, UserClasses.Component component) {
    if (reading instanceof Reading.Cell cell) {
      Reading other =
          new Reading.Cell(cell.column(), cell.type().withClassOfKind(), cell.nullable());
      return other.javaType().isSpelt(component.type()) ? other : asUsual(cell, component.type());
    }
    return reading;
  }

  /**
   * The cell as a class of the JDK that the component has, if it is not that already and can be.
   */
  private static Reading asUsual(Reading.Cell cell, String wanted) {
    Type actual = cell.type().scalar();
    if (cell.type().mapping() != null || cell.javaType().isSpelt(wanted)) {
      return cell;
    }
    return UsualType.spelt(wanted.replace("java.util.List<", "").replace(">", ""))
        .map(type -> type.suiting(actual))
        .filter(type -> type.stored().kind() == actual.kind())
        .map(
            type ->
                new ValueType(cell.type().withClassOfKind().type(), new Mapping.Usual(type, null)))
        .map(type -> new Reading.Cell(cell.column(), type, cell.nullable()))
        .filter(other -> other.javaType().isSpelt(wanted))
        .orElse(cell);
  }

  private void check(String label, UserClasses.Component component, JavaType type) {
    String given = component.type();
    String boxed = type.orNull(true).toString();

    // A generated type does not exist yet, so the record's may be spelt without its package.
    boolean fits = given.isEmpty() || type.isSpelt(given) || isShortFor(given, boxed);
    if (!fits) {
      refuse(
          label
              + " is "
              + given
              + ", but its column is "
              + unqualified(type.toString())
              + "; change the component's type");
    } else if (type.nullable() && !component.takesNull()) {
      refuse(
          label
              + " cannot be null, but its column can; make it @Nullable "
              + unqualified(boxed)
              + ", or use coalesce");
    }
  }

  private static boolean isShortFor(String written, String full) {
    String list = "java.util.List<";
    return written.lastIndexOf(list) == full.lastIndexOf(list)
        && full.endsWith("." + written.replace(list, ""));
  }

  static String unqualified(String type) {
    return type.replaceAll("(?U)\\w+\\.", "");
  }

  private void refuse(String why) {
    report.add(Message.BAD_ROW, at.place(), why);
  }
}
