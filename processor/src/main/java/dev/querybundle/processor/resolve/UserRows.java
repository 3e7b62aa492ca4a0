package dev.querybundle.processor.resolve;

import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.JavaType;
import dev.querybundle.processor.model.Reading;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Matches a level's columns to the components of the user's own record, both ways. */
record UserRows(Json.Text at, Report report) {
  Reading.Row match(UserClasses.UserClass found, Map<String, Reading> readings) {
    if (found.components().isEmpty()) {
      refuse(
          found.name()
              + " is not a record with components; make it one, or name a row without dots to have it generated");
      return new Reading.Row(found.name(), List.of());
    }
    Map<String, Reading> unused = new LinkedHashMap<>(readings);
    List<Reading> ordered = new ArrayList<>();
    for (UserClasses.Component component : found.components()) {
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
    if (!unused.isEmpty() && ordered.size() == found.components().size()) {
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
      return other.javaType().isSpelt(component.type()) ? other : reading;
    }
    return reading;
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
