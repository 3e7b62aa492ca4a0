package dev.querybundle.processor.resolve;

import dev.querybundle.processor.model.Declaration;
import dev.querybundle.processor.model.Declaration.Component;
import dev.querybundle.processor.model.Declaration.RecordType;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.Mapping;
import dev.querybundle.processor.model.SignNames;
import dev.querybundle.processor.read.Edition;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The types that a package's bundle generates, each name taken only once. */
final class Declarations {
  // With this many, an enum's initialiser nears the 64 KB that a method may have.
  private static final int MOST_CONSTANTS = 2500;
  private static final int LONGEST_NAME = 100;

  private final String packageName;
  private final Edition edition;
  private final Map<JavaClass, String> owners = new HashMap<>();
  private final Map<JavaClass, Declaration> declared = new LinkedHashMap<>();

  Declarations(String packageName, Edition edition) {
    this.edition = edition;
    this.packageName = packageName;
  }

  JavaClass topLevel(String name) {
    return JavaClass.topLevel(packageName, name);
  }

  /** Takes a name for its owner, who is described as in {@code the query "x"}. */
  boolean claim(JavaClass name, String owner, Place place, Report report) {
    // Two such names and their suffixes must fit the 255 bytes of a file's name.
    int length = name.simpleName().getBytes(StandardCharsets.UTF_8).length;
    if (length == 0 || length > LONGEST_NAME) {
      report.add(
          Message.WRONG_SHAPE,
          place,
          "the name of " + owner,
          "1 to " + LONGEST_NAME + " letters and digits");
      return false;
    }
    String first = owners.putIfAbsent(name, owner);
    if (first != null && !first.equals(owner)) {
      report.add(Message.NAME_COLLISION, place, first, owner, name.simpleName());
      return false;
    }
    return true;
  }

  Mapping enumOf(
      JavaClass name,
      String kind,
      String subject,
      List<String> values,
      boolean open,
      Place place,
      Report report) {
    if (values.size() > MOST_CONSTANTS) {
      report.add(
          Message.LIMIT, place, "the enum of \"" + subject + "\"", MOST_CONSTANTS + " values");
    } else if (claim(name, kind + " \"" + subject + "\"", place, report)
        && !declared.containsKey(name)) {
      Map<String, String> constants =
          edition.spellsOutSigns() ? SignNames.constants(values) : JavaNames.constants(values);
      declared.put(name, new Declaration.EnumType(name, subject, constants, open));
      warnOfSigns(constants, place, report);
    }
    return new Mapping.GeneratedEnum(name, open);
  }

  /** Where a sign is not spelt out, the constant of "A+" may be A, while "A" gets a number. */
  private static void warnOfSigns(Map<String, String> constants, Place place, Report report) {
    Map<String, Map<String, String>> byPlainName = new LinkedHashMap<>();
    constants.forEach(
        (constant, label) ->
            byPlainName
                .computeIfAbsent(JavaNames.constant(label), name -> new LinkedHashMap<>())
                .put(constant, label));
    byPlainName.remove("");
    for (Map<String, String> alike : byPlainName.values()) {
      if (alike.values().stream().map(SignNames::of).distinct().count() > 1
          && alike.keySet().stream().anyMatch(name -> name.matches("VALUE_\\d+"))) {
        String labels = "the labels \"" + String.join("\", \"", alike.values()) + "\"";
        report.add(Message.SIGNED_LABELS, place, labels, String.join(", ", alike.keySet()));
        return;
      }
    }
  }

  /** The components of a record that an earlier query has declared. */
  Optional<List<Component>> componentsOf(JavaClass name) {
    return declared.get(name) instanceof RecordType existing
        ? Optional.of(existing.components())
        : Optional.empty();
  }

  /** Declares a record whose name is claimed, or replaces it. */
  void put(RecordType declaration) {
    declared.put(declaration.javaClass(), declaration);
  }

  List<Declaration> all() {
    return List.copyOf(declared.values());
  }
}
