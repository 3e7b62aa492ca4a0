package dev.querybundle.processor.diff.postgres;

import dev.querybundle.processor.diff.plan.Decisions;
import dev.querybundle.processor.diff.plan.Quoting;
import dev.querybundle.processor.diff.plan.Script;
import dev.querybundle.processor.diff.postgres.Part.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Works out which parts of the current schema must go, for good or to be made again. */
final class Changes {
  private final PostgresSchema from;
  private final PostgresSchema to;
  private final Set<String> doomed = new LinkedHashSet<>();
  private final Set<String> converted = new HashSet<>();
  private final Set<String> widened = new HashSet<>();

  /**
   * Compares two schemas.
   *
   * @param firstPass whether the author's expressions are still to be applied
   */
  Changes(
      PostgresSchema from,
      PostgresSchema to,
      Script script,
      Decisions decisions,
      boolean firstPass) {
    this.from = from;
    this.to = to;
    for (Part old : from.parts()) {
      Part part = to.find(old.key()).orElse(null);
      if (old.is(Kind.OPAQUE) || script.hasCopied(old.key())) {
        continue;
      }
      if (part == null) {
        doomed.add(old.key());
      } else if (old.is(Kind.COLUMN)) {
        compareColumns(old, to.column(part), decisions, firstPass);
      } else if (!old.definition().equals(part.definition()) && !staysInPlace(old, part)) {
        doomed.add(old.key());
      }
    }
    for (boolean more = true; more; ) {
      more = false;
      for (Part old : from.parts()) {
        more |= !isDoomed(old) && follow(old);
      }
    }
  }

  private void compareColumns(Part part, Column column, Decisions decisions, boolean firstPass) {
    Column old = from.column(part);
    boolean retyped = !(old.type() + old.collation()).equals(column.type() + column.collation());
    boolean computed =
        firstPass
            && (decisions.conversion(column.name()).isPresent()
                || (column.notNull()
                    && !old.notNull()
                    && decisions.fill(column.name()).isPresent()));
    if (column.isGenerated()) {
      if (retyped || !old.generation().equals(column.generation())) {
        doomed.add(part.key());
      }
    } else if (computed || (retyped && !Widening.keepsMeaning(old.type(), column.type()))) {
      converted.add(part.key());
    } else if (retyped) {
      widened.add(part.key());
    }
  }

  private boolean staysInPlace(Part old, Part part) {
    if (old.is(Kind.ENUM)) {
      return part.is(Kind.ENUM) && onlyGainsLabels(old, part);
    }
    // A table or composite type that cannot be altered is left for its author, never replaced.
    return old.is(Kind.TABLE, Kind.COMPOSITE, Kind.EXTENSION)
        || (!part.alter().isEmpty() && old.shape().equals(part.shape()));
  }

  /** A label from ADD VALUE cannot be used in the same transaction, unlike a new type's. */
  private boolean onlyGainsLabels(Part old, Part type) {
    List<String> kept = new ArrayList<>(to.labels(type));
    List<String> added = new ArrayList<>(kept);
    kept.retainAll(from.labels(old));
    added.removeAll(kept);
    return kept.equals(from.labels(old))
        && to.parts().stream()
            .filter(part -> part.needs().contains(type.key()) || part.is(Kind.FUNCTION))
            .noneMatch(part -> added.stream().anyMatch(label -> mentions(part, label)));
  }

  private static boolean mentions(Part part, String label) {
    String text = part.create() + part.inline();
    return text.contains(Quoting.text(label)) || (text.contains("'{") && text.contains(label));
  }

  /** Marks a part that cannot stay as it is while what it needs changes. */
  private boolean follow(Part old) {
    boolean lost = old.needs().stream().anyMatch(doomed::contains);
    if (old.is(Kind.TABLE, Kind.SEQUENCE, Kind.COMPOSITE, Kind.EXTENSION, Kind.OPAQUE)) {
      return false;
    }
    if (old.is(Kind.COLUMN) && !to.column(to.part(old.key())).isGenerated()) {
      boolean typeLost =
          old.needs().stream().anyMatch(key -> doomed.contains(key) && from.part(key).isType());
      return typeLost && converted.add(old.key());
    }
    boolean rebuiltByServer = old.is(Kind.CONSTRAINT, Kind.FOREIGN_KEY, Kind.INDEX, Kind.DEFAULT);
    boolean blocks =
        !old.is(Kind.PROPERTY)
            && old.needs().stream()
                .anyMatch(
                    key -> converted.contains(key) || (widened.contains(key) && !rebuiltByServer));
    return (lost || blocks) && doomed.add(old.key());
  }

  boolean isDoomed(Part part) {
    return doomed.contains(part.key());
  }

  boolean isRetyped(Part column) {
    return converted.contains(column.key()) || widened.contains(column.key());
  }

  /** The doomed parts that need a statement of their own, each before what it needs. */
  List<Part> dropOrder() {
    Map<String, List<Part>> dependants = new HashMap<>();
    List<Part> explicit = new ArrayList<>();
    for (Part part : from.parts().stream().filter(this::isDoomed).toList()) {
      Part root = rootOf(part);
      List<String> others =
          part.needs().stream()
              .filter(doomed::contains)
              .map(key -> rootOf(from.part(key)).key())
              .filter(key -> !key.equals(root.key()))
              .toList();
      boolean goesWithOwner =
          part.is(Kind.COLUMN, Kind.SEQUENCE, Kind.PROPERTY) || others.isEmpty();
      Part dropped = goesWithOwner ? root : part;
      if (dropped.key().equals(part.key())) {
        explicit.add(0, part);
      }
      Stream.concat(others.stream(), Stream.of(root.key()))
          .forEach(key -> dependants.computeIfAbsent(key, k -> new ArrayList<>()).add(dropped));
    }
    List<Part> order = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    explicit.forEach(part -> afterDependants(part, dependants, seen, order));
    return order;
  }

  private static void afterDependants(
      Part part, Map<String, List<Part>> dependants, Set<String> seen, List<Part> order) {
    if (seen.add(part.key())) {
      for (Part dependant : dependants.getOrDefault(part.key(), List.of())) {
        afterDependants(dependant, dependants, seen, order);
      }
      order.add(part);
    }
  }

  /** The outermost doomed part that takes this one with it. */
  private Part rootOf(Part part) {
    return from.find(part.owner()).filter(this::isDoomed).map(this::rootOf).orElse(part);
  }
}
