package dev.querybundle.processor.lex;

import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Works out which parameters keep each optional fragment. */
final class Fragments {
  private final Set<String> optional;
  private final Report report;
  private final List<Part> guards = new ArrayList<>();

  Fragments(Set<String> optional, Report report) {
    this.optional = optional;
    this.report = report;
  }

  /** Opens each fragment that is always kept, since a default stands in for what is left out. */
  static List<Part> withoutCertainOnes(
      List<Part> parts, Set<String> optional, Set<String> defaulted) {
    List<Part> opened = new ArrayList<>();
    for (Part part : parts) {
      Part inner = part.withChildren(body -> withoutCertainOnes(body, optional, defaulted));
      List<String> names = Part.slots(part.children()).stream().map(Part.Slot::name).toList();
      if (Collections.disjoint(names, optional) && !Collections.disjoint(names, defaulted)) {
        opened.add(Part.Plain.space(part.origin()));
        opened.addAll(inner.children());
        opened.add(Part.Plain.space(part.origin()));
      } else {
        opened.add(inner);
      }
    }
    return opened;
  }

  /** Shapes one statement. */
  List<Part> shape(List<Part> statement) {
    Part first = statement.get(new Parts(statement).next(-1));
    if (first instanceof Part.Fragment) {
      refuse(
          first.origin(),
          "a statement cannot start with a fragment; move it further in, or make two queries");
    }
    for (Part part : statement) {
      if (part instanceof Part.Slot slot && optional.contains(slot.name())) {
        refuse(
            slot.origin(),
            slot.spelling()
                + " is optional, but nothing is dropped without it; put ?[ ] around its part of the SQL, or give it a \"default\"");
      }
    }
    List<Part> shaped = shapeAll(statement);
    // Guards give no SQL, so any place outside a list will do: after the first word there is none.
    shaped.addAll(shaped.indexOf(first) + 1, guards);
    return shaped;
  }

  private List<Part> shapeAll(List<Part> parts) {
    List<Part> shaped = new ArrayList<>();
    for (Part part : parts) {
      shaped.add(part instanceof Part.Fragment fragment ? shapeOne(fragment) : part);
    }
    return shaped;
  }

  private Part shapeOne(Part.Fragment fragment) {
    Origin origin = fragment.origin();
    List<String> own = optionalIn(fragment.body());
    List<String> all = optionalIn(Part.flatten(fragment.body()));
    if (all.isEmpty()) {
      refuse(
          origin,
          "this fragment has no optional parameter; give one \"optional\": true, or remove the ?[ ]");
    }
    fragment.body().stream()
        .filter(part -> part.isAny(";"))
        .findFirst()
        .ifPresent(
            end -> refuse(end.origin(), "a fragment cannot end a statement; move the ; out of it"));
    List<Part> body = shapeAll(fragment.body());
    if (own.isEmpty()) {
      return new Part.IfAny(all, body, List.of(), origin);
    }
    for (String inner : all) {
      if (!own.contains(inner)) {
        // Given without the outer ones, an inner filter would be dropped in silence.
        List<String> together = Stream.concat(own.stream(), Stream.of(inner)).toList();
        guards.add(
            new Part.IfAny(
                List.of(inner),
                List.of(new Part.Fragment(together, List.of(), origin)),
                List.of(),
                origin));
      }
    }
    return new Part.Fragment(own, body, origin);
  }

  private List<String> optionalIn(List<Part> parts) {
    return Part.slots(parts).stream()
        .map(Part.Slot::name)
        .filter(optional::contains)
        .distinct()
        .toList();
  }

  private void refuse(Origin origin, String why) {
    report.add(Message.BAD_FRAGMENT, origin.place(), why);
  }
}
