package dev.querybundle.processor.probe;

import dev.querybundle.processor.lex.Part;
import dev.querybundle.processor.lex.Template;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Chooses the sets of optional parameters to check, in a number that grows only as they do. */
final class FragmentChoices {
  private static final int MOST_FULLY_COMBINED = 4;

  private FragmentChoices() {}

  /** Sets that a call may give, with all first and the least last. */
  static List<Set<String>> of(Template template) {
    List<Part> parts =
        template.statements().stream()
            .flatMap(List::stream)
            .filter(part -> !(part instanceof Part.Plain))
            .toList();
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
    if (singles.size() <= MOST_FULLY_COMBINED) {
      for (int mask = (1 << singles.size()) - 1; mask > 0; mask--) {
        Set<String> union = new HashSet<>();
        BitSet.valueOf(new long[] {mask}).stream().forEach(bit -> union.addAll(singles.get(bit)));
        sets.add(completed(parts, union));
      }
    }
    sets.addAll(singles);
    sets.add(Set.of());
    return sets.stream().filter(given -> leavesNoListEmpty(parts, given)).toList();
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
      addPartners(kept(part, given), given);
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
      return Collections.disjoint(choice.given(), given) ? choice.otherwise() : choice.body();
    }
    return part.children();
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
