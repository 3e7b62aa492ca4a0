package dev.querybundle.processor.probe;

import dev.querybundle.internal.check.Branches;
import dev.querybundle.processor.read.Argument;
import dev.querybundle.spi.Parameter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the combinations of identifiers that a query's constraints allow. */
final class IdentifierChoices {
  static final int MOST = 1024;
  private static final int MOST_STEPS = 200_000;

  /** Stands for a parameter that is null or left out. */
  private static final List<String> NONE = List.of();

  private final QuerySignature signature;
  private final List<NamedParameter> identifiers;
  private final Map<String, List<Parameter.Branch>> branches = new HashMap<>();
  private final Map<String, List<String>> chosen = new HashMap<>();
  private int steps;

  IdentifierChoices(QuerySignature signature) {
    this.signature = signature;
    this.identifiers =
        signature.parameters().stream()
            .filter(parameter -> parameter.form().isIdentifier())
            .toList();
    for (NamedParameter identifier : identifiers) {
      branches.put(
          identifier.name(),
          identifier.argument().branches().stream()
              .map(
                  branch ->
                      new Parameter.Branch(
                          branch.other().value(),
                          branch.key(),
                          List.copyOf(NamedParameter.words(branch.allowed()))))
              .toList());
    }
  }

  /** Every combination, as each identifier's words; empty if there are too many. */
  Optional<List<Map<String, List<String>>>> all() {
    Set<Map<String, List<String>>> found = new LinkedHashSet<>();
    search(order(identifiers), 0, (name, words) -> true, found, MOST + 1);
    return found.size() > MOST || steps > MOST_STEPS
        ? Optional.empty()
        : Optional.of(List.copyOf(found));
  }

  /** Enough combinations for each allowed word to be in one. */
  List<Map<String, List<String>>> eachWordOnce() {
    List<Map<String, List<String>>> combinations = new ArrayList<>();
    for (NamedParameter identifier : identifiers) {
      List<String> order =
          order(Stream.concat(Stream.of(identifier), identifiers.stream()).toList());
      Set<String> covered = new HashSet<>();
      combinations.forEach(
          combination -> covered.addAll(combination.getOrDefault(identifier.name(), NONE)));
      for (String word : identifier.words()) {
        if (!covered.contains(word)) {
          Set<Map<String, List<String>>> found = new LinkedHashSet<>();
          steps = 0;
          search(
              order,
              0,
              (name, words) -> !name.equals(identifier.name()) || words.contains(word),
              found,
              1);
          found.forEach(
              combination -> covered.addAll(combination.getOrDefault(identifier.name(), NONE)));
          combinations.addAll(found);
        }
      }
    }
    return combinations;
  }

  /** Each parameter after those that its {@code enumif} reads, as far as circles allow. */
  private List<String> order(List<NamedParameter> wanted) {
    Set<String> order = new LinkedHashSet<>();
    Set<String> visited = new HashSet<>();
    wanted.forEach(parameter -> visit(parameter.name(), visited, order));
    return List.copyOf(order);
  }

  private void visit(String name, Set<String> visited, Set<String> order) {
    if (visited.add(name)) {
      Branches.others(branchesOf(name)).forEach(other -> visit(other, visited, order));
      order.add(name);
    }
  }

  private void search(
      List<String> order,
      int depth,
      BiPredicate<String, List<String>> wanted,
      Set<Map<String, List<String>>> found,
      int enough) {
    if (depth == order.size()) {
      if (identifiers.stream().allMatch(this::isAllowed)) {
        Map<String, List<String>> combination = new LinkedHashMap<>();
        identifiers.forEach(identifier -> combination.put(identifier.name(), wordsOf(identifier)));
        found.add(combination);
      }
      return;
    }
    String name = order.get(depth);
    for (List<String> words : options(signature.get(name))) {
      if (found.size() >= enough || ++steps > MOST_STEPS) {
        break;
      }
      if (wanted.test(name, words)) {
        chosen.put(name, words);
        search(order, depth + 1, wanted, found, enough);
        chosen.remove(name);
      }
    }
  }

  /** An open identifier's own name stands in for whatever word it may be. */
  private List<String> wordsOf(NamedParameter identifier) {
    return identifier.isOpenIdentifier()
        ? List.of(identifier.name())
        : chosen.getOrDefault(identifier.name(), NONE);
  }

  private boolean isAllowed(NamedParameter identifier) {
    return branchesOf(identifier.name()).isEmpty()
        || allowedWords(identifier).containsAll(chosen.getOrDefault(identifier.name(), NONE));
  }

  private List<List<String>> options(NamedParameter parameter) {
    if (parameter.isOpenIdentifier()) {
      return tellingValues(parameter);
    }
    return switch (parameter.form()) {
      case IDENTIFIER -> allowedWords(parameter).stream().map(List::of).toList();
      case IDENTIFIERS ->
          shortestAndLongestLists(allowedWords(parameter), parameter.argument().range());
      case VALUE -> tellingValues(parameter);
      case LIST -> List.of(NONE);
    };
  }

  private List<String> allowedWords(NamedParameter identifier) {
    List<Parameter.Branch> own = branchesOf(identifier.name());
    if (own.isEmpty() || !chosen.keySet().containsAll(Branches.others(own))) {
      return identifier.words();
    }
    List<Parameter.Branch> matchable =
        own.stream().filter(branch -> hasOneValue(branch.other())).toList();
    return Branches.allowed(matchable, other -> chosen.getOrDefault(other, NONE).get(0)).stream()
        .map(String.class::cast)
        .toList();
  }

  private boolean hasOneValue(String name) {
    return !chosen.getOrDefault(name, NONE).isEmpty() && !signature.get(name).form().isList();
  }

  /**
   * For a parameter that steers identifiers: a value that leads into each branch, and one into
   * none.
   */
  private List<List<String>> tellingValues(NamedParameter other) {
    Set<List<String>> values = new LinkedHashSet<>();
    other.words().forEach(word -> values.add(List.of(word)));
    boolean anyValue = values.isEmpty();
    for (NamedParameter identifier : anyValue ? identifiers : List.<NamedParameter>of()) {
      for (Parameter.Branch branch : branchesOf(identifier.name())) {
        if (branch.other().equals(other.name())) {
          values.add(
              List.of(
                  branch
                      .key()
                      .replaceFirst("^start:(.*)", "$1 ")
                      .replaceFirst("^end:(.*)", " $1")
                      .replaceFirst("^contain:(.*)", " $1 ")));
        }
      }
    }
    if (anyValue || other.optional() || other.argument().nullable()) {
      values.add(NONE);
    }
    return List.copyOf(values);
  }

  /** Subsets are too many to try, so every word is tried in a list of each extreme size. */
  private static List<List<String>> shortestAndLongestLists(
      List<String> words, Argument.@Nullable Range range) {
    if (words.isEmpty()) {
      return List.of();
    }
    int shortest = range == null ? 1 : size(range.min(), 1, words.size());
    int longest = range == null ? words.size() : size(range.max(), words.size(), words.size());
    Set<List<String>> lists = new LinkedHashSet<>();
    for (int size : new int[] {longest, shortest}) {
      for (int start = 0; start < words.size(); start += size) {
        lists.add(
            IntStream.range(start, start + size)
                .mapToObj(i -> words.get(i % words.size()))
                .toList());
      }
    }
    return List.copyOf(lists);
  }

  /** A list of identifiers is never empty, whatever its range says. */
  private static int size(@Nullable BigDecimal bound, int otherwise, int most) {
    return bound == null ? otherwise : (int) Math.max(1, Math.min(most, bound.doubleValue()));
  }

  private List<Parameter.Branch> branchesOf(String name) {
    return branches.getOrDefault(name, List.of());
  }
}
