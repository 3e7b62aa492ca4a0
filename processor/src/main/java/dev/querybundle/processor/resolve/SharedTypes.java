package dev.querybundle.processor.resolve;

import dev.querybundle.processor.model.Declaration;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.Mapping;
import dev.querybundle.processor.model.SignNames;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The ids and enums that another package has generated, for a bundle that {@code $shares} them. */
record SharedTypes(Json.Text home, UserClasses classes) {
  /** The ids by their tables. */
  Map<String, CustomType> ids(Report report) {
    Map<String, CustomType> ids = new LinkedHashMap<>();
    List<String> listed = find("Queries").map(UserClasses.UserClass::generatedIds).orElse(null);
    if (listed == null) {
      report.add(
          Message.BAD_SHARING,
          home.place(),
          "there is no other package "
              + home.value()
              + " with generated queries; name one that is on the class path or compiled with this one");
      return ids;
    }
    for (String entry : listed) {
      int sign = entry.lastIndexOf('=');
      Json.Text name = new Json.Text(home.place(), home.value() + "." + entry.substring(sign + 1));
      new UserTypeReader(classes, report)
          .read(Settings.UserType.named(name))
          .ifPresent(id -> ids.put(entry.substring(0, sign), id));
    }
    return ids;
  }

  /**
   * The enum of a database type; empty if none of that package's queries needs it.
   *
   * @param mustBeOpen whether this bundle needs it to have a constant for unknown labels
   */
  Optional<Mapping> enumOf(
      String simpleName, List<String> labels, boolean mustBeOpen, Report report) {
    return find(simpleName)
        .filter(found -> found.generatedIds() != null && !found.constants().isEmpty())
        .map(
            found -> {
              boolean open = hasConstants(found, labels, true);
              if (!open && !hasConstants(found, labels, false)) {
                report.add(
                    Message.BAD_SHARING,
                    home.place(),
                    found.name()
                        + " has the constants "
                        + found.constants()
                        + ", but this schema has the labels "
                        + labels
                        + "; build both packages on one schema");
              } else if (mustBeOpen && !open) {
                report.add(
                    Message.BAD_SHARING,
                    home.place(),
                    found.name()
                        + " has no constant for unknown labels; set \"$unknown\" in its bundle too");
              }
              return new Mapping.GeneratedEnum(found.name(), open);
            });
  }

  private static boolean hasConstants(
      UserClasses.UserClass found, List<String> labels, boolean open) {
    // The other package may be of either edition.
    for (Map<String, String> values :
        List.of(SignNames.constants(labels), JavaNames.constants(labels))) {
      List<String> constants = new ArrayList<>(values.keySet());
      if (open) {
        constants.add(Declaration.EnumType.unknownBeside(values));
      }
      if (constants.equals(found.constants())) {
        return true;
      }
    }
    return false;
  }

  private Optional<UserClasses.UserClass> find(String simpleName) {
    return classes.find(home.value() + "." + simpleName);
  }
}
