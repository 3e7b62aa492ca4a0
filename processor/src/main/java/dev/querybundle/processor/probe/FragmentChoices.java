package dev.querybundle.processor.probe;

import dev.querybundle.processor.lex.Part;
import dev.querybundle.processor.lex.Template;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Chooses the sets of optional parameters to check, in a number that grows only as they do. */
final class FragmentChoices {
  private static final int MOST_FULLY_COMBINED = 4;

  private FragmentChoices() {}

  /** Sets that keep whole every fragment that they touch, with all first and the least last. */
  static List<Set<String>> of(Template template) {
    List<Part> parts = holes(template);
    Set<String> all = new LinkedHashSet<>();
    for (Part part : Part.flatten(parts)) {
      if (part instanceof Part.Fragment fragment) {
        all.addAll(fragment.when());
      }
    }
    List<Set<String>> singles =
        all.stream().map(name -> completed(parts, Set.of(name))).distinct().toList();
    Set<Set<String>> sets = new LinkedHashSet<>();
    sets.add(all);
    unions(singles).forEach(union -> sets.add(completed(parts, union)));
    sets.addAll(singles);
    sets.add(Set.of());
    return sets.stream().filter(given -> leavesNoListEmpty(parts, given)).toList();
  }

  /**
   * The further sets that a call may give, where a fragment is dropped though it shares a parameter
   * with one that is kept.
   */
  static List<Set<String>> sharing(Template template) {
    List<Part> parts = holes(template);
    Set<Set<String>> singles = new LinkedHashSet<>();
    addNeeds(parts, Set.of(), singles);
    Set<Set<String>> sets = new LinkedHashSet<>(unions(List.copyOf(singles)));
    sets.addAll(singles);
    return sets.stream()
        .filter(given -> !completed(parts, given).equals(given) && leavesNoListEmpty(parts, given))
        .toList();
  }

  /**
   * Adds what each fragment needs to be kept, with those around it. One with no body only guards.
   */
  private static void addNeeds(List<Part> parts, Set<String> outer, Set<Set<String>> needs) {
    for (Part part : parts) {
      Set<String> own = outer;
      if (part instanceof Part.Fragment fragment && !fragment.body().isEmpty()) {
        own = new HashSet<>(outer);
        own.addAll(fragment.when());
        needs.add(own);
      }
      addNeeds(part.children(), own, needs);
    }
  }

  private static List<Part> holes(Template template) {
    return template.statements().stream()
        .flatMap(List::stream)
        .filter(part -> !(part instanceof Part.Plain))
        .toList();
  }

  /** Every union of a few sets, the largest first; none of many. */
  private static List<Set<String>> unions(List<Set<String>> singles) {
    List<Set<String>> unions = new ArrayList<>();
    for (int mask = singles.size() <= MOST_FULLY_COMBINED ? (1 << singles.size()) - 1 : 0;
        mask > 0;
        mask--) {
      Set<String> union = new HashSet<>();
      BitSet.valueOf(new long[] {mask}).stream().forEach(bit -> union.addAll(singles.get(bit)));
      unions.add(union);
    }
    return unions;
  }

  /** The given parameters, and those that share a fragment with them. */
  private static Set<String> completed(List<Part> parts, Set<String> given) {
    Set<String> complete = new HashSet<>(given);
    int size;
    do {
      size = complete.size();
      addPartners(parts, complete);
    } while (complete.size() > size);
    return complete;
  }

  private static void addPartners(List<Part> parts, Set<String> given) {
    for (Part part : parts) {
      if (part instanceof Part.Fragment fragment && !Collections.disjoint(fragment.when(), given)) {
        given.addAll(fragment.when());
      }
      addPartners(
          part instanceof Part.IfAny choice && !Collections.disjoint(choice.given(), given)
              ? choice.body()
              : kept(part, given),
          given);
    }
  }

  private static boolean leavesNoListEmpty(List<Part> parts, Set<String> given) {
    return parts.stream()
        .allMatch(
            part ->
                !(part instanceof Part.Commas commas && keptItems(commas, given).isEmpty())
                    && leavesNoListEmpty(kept(part, given), given));
  }

  /** What stays of the parts inside one, when these parameters are given. */
  static List<Part> kept(Part part, Set<String> given) {
    if (part instanceof Part.Fragment fragment) {
      return given.containsAll(fragment.when()) ? fragment.body() : List.of();
    }
    if (part instanceof Part.IfAny choice) {
      List<Part.Fragment> inside = outermostFragments(choice.body());
      boolean empty =
          !inside.isEmpty() && inside.stream().noneMatch(each -> given.containsAll(each.when()));
      return empty || Collections.disjoint(choice.given(), given)
          ? choice.otherwise()
          : choice.body();
    }
    return part.children();
  }

  private static List<Part.Fragment> outermostFragments(List<Part> parts) {
    return parts.stream()
        .flatMap(
            part ->
                part instanceof Part.Fragment fragment
                    ? Stream.of(fragment)
                    : outermostFragments(part.children()).stream())
        .toList();
  }

  static List<List<Part>> keptItems(Part.Commas commas, Set<String> given) {
    return commas.items().stream()
        .filter(
            item ->
                !item.stream()
                    .allMatch(part -> part instanceof Part.Fragment && kept(part, given).isEmpty()))
        .toList();
  }
}
