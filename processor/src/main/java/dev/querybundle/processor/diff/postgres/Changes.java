package dev.querybundle.processor.diff.postgres;

import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.diff.plan.DdlScript;
import dev.querybundle.processor.diff.plan.Decisions;
import dev.querybundle.processor.diff.plan.DiffRefusal;
import dev.querybundle.processor.diff.postgres.SchemaObject.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Works out which objects of the current schema must be dropped, for good or to be created again.
 */
final class Changes {
  private final PostgresSchema from;
  private final PostgresSchema to;
  private final Decisions decisions;
  private final Set<String> doomed = new LinkedHashSet<>();
  private final Set<String> converted = new HashSet<>();
  private final Set<String> widened = new HashSet<>();
  private final Set<String> redefined = new HashSet<>();

  /**
   * Compares two schemas.
   *
   * @param firstPass whether the author's expressions are still to be applied
   */
  Changes(
      PostgresSchema from,
      PostgresSchema to,
      DdlScript script,
      Decisions decisions,
      boolean firstPass) {
    this.from = from;
    this.to = to;
    this.decisions = decisions;
    for (SchemaObject old : from.parts()) {
      SchemaObject part = to.find(old.key()).orElse(null);
      if (old.is(Kind.OPAQUE) || script.hasCopied(old.key())) {
        continue;
      }
      if (part == null) {
        doomed.add(old.key());
      } else if (old.is(Kind.COLUMN)) {
        compareColumns(old, to.column(part), firstPass);
      } else if (old.is(Kind.TABLE)) {
        requireSameParents(old, part);
      } else if (!old.definition().equals(part.definition())) {
        if (!staysInPlace(old, part)) {
          doomed.add(old.key());
        } else if (old.is(Kind.FUNCTION)) {
          redefined.add(old.key());
        }
      }
    }
    for (boolean more = true; more; ) {
      more = false;
      for (SchemaObject old : from.parts()) {
        more |= !isDoomed(old) && follow(old);
      }
    }
  }

  /** Its columns would seem to come or go, and dropping a former parent would take its rows. */
  private void requireSameParents(SchemaObject old, SchemaObject table) {
    if (!parentsOf(old, from).equals(parentsOf(table, to))) {
      throw new DiffRefusal(
          "the %s joins or leaves a parent, which a diff cannot write; put its ATTACH PARTITION, DETACH PARTITION or INHERIT in a migration of its own first"
              .formatted(table.name().described()));
    }
  }

  private static List<String> parentsOf(SchemaObject table, PostgresSchema schema) {
    return schema.parentsOf(table).stream().map(SchemaObject::key).toList();
  }

  private void compareColumns(SchemaObject part, ColumnDetails column, boolean firstPass) {
    ColumnDetails old = from.column(part);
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

  private boolean staysInPlace(SchemaObject old, SchemaObject part) {
    if (old.is(Kind.ENUM)) {
      return part.is(Kind.ENUM) && onlyGainsLabels(old, part);
    }
    // These are left for their author, as a table is, and never replaced.
    return old.is(Kind.COMPOSITE, Kind.EXTENSION) || old.canBeAlteredTo(part);
  }

  /** A label from ADD VALUE cannot be used in the same transaction, unlike a new type's. */
  private boolean onlyGainsLabels(SchemaObject old, SchemaObject type) {
    List<String> kept = new ArrayList<>(to.labels(type));
    List<String> added = new ArrayList<>(kept);
    kept.retainAll(from.labels(old));
    added.removeAll(kept);
    Stream<String> users =
        to.parts().stream()
            .filter(part -> part.needs().contains(type.key()) || part.is(Kind.FUNCTION))
            .map(SchemaObject::definition);
    return kept.equals(from.labels(old))
        && Stream.concat(users, decisions.expressions())
            .noneMatch(sql -> added.stream().anyMatch(label -> mentions(sql, label)));
  }

  private static boolean mentions(String text, String label) {
    return text.contains(Names.literal(label)) || (text.contains("'{") && text.contains(label));
  }

  /** Marks a part that cannot stay as it is while what it needs changes. */
  private boolean follow(SchemaObject old) {
    boolean lost = old.needs().stream().anyMatch(doomed::contains);
    if (old.is(Kind.TABLE, Kind.SEQUENCE, Kind.COMPOSITE, Kind.EXTENSION, Kind.OPAQUE)) {
      return false;
    }
    if (old.is(Kind.COLUMN) && !to.column(old).isGenerated()) {
      boolean typeLost =
          old.needs().stream().anyMatch(key -> doomed.contains(key) && from.part(key).isType());
      return typeLost && converted.add(old.key());
    }
    if (old.is(Kind.FUNCTION) && !lost && callsChangedFunction(old) && redefined.add(old.key())) {
      return true;
    }
    // The server would keep what a function's former body computed or allowed.
    boolean stale =
        old.is(Kind.INDEX, Kind.CONSTRAINT, Kind.COLUMN)
            && old.needs().stream().anyMatch(redefined::contains);
    boolean rebuiltByServer = old.is(Kind.CONSTRAINT, Kind.FOREIGN_KEY, Kind.INDEX, Kind.DEFAULT);
    boolean blocks =
        !old.is(Kind.PROPERTY)
            && old.needs().stream()
                .anyMatch(
                    key -> converted.contains(key) || (widened.contains(key) && !rebuiltByServer));
    return (lost || stale || blocks) && doomed.add(old.key());
  }

  private boolean callsChangedFunction(SchemaObject function) {
    return from.calledBy(function).stream()
        .anyMatch(called -> isDoomed(called) || redefined.contains(called.key()));
  }

  /** Whether a part of the wanted schema is to be created, for the first time or again. */
  boolean isNew(SchemaObject part) {
    return from.find(part.key()).filter(old -> !isDoomed(old)).isEmpty();
  }

  boolean isDoomed(SchemaObject part) {
    return doomed.contains(part.key());
  }

  boolean isRetyped(SchemaObject column) {
    return converted.contains(column.key()) || widened.contains(column.key());
  }

  /** The doomed parts that need a statement of their own, each before what it needs. */
  List<SchemaObject> dropOrder() {
    Map<String, List<SchemaObject>> dependants = new HashMap<>();
    List<SchemaObject> explicit = new ArrayList<>();
    for (SchemaObject part : from.parts().stream().filter(this::isDoomed).toList()) {
      SchemaObject root = rootOf(part);
      List<String> others =
          part.needs().stream()
              .filter(doomed::contains)
              .map(key -> rootOf(from.part(key)).key())
              .filter(key -> !key.equals(root.key()))
              .toList();
      boolean goesWithOwner =
          part.is(Kind.COLUMN, Kind.SEQUENCE, Kind.PROPERTY) || others.isEmpty();
      SchemaObject dropped = goesWithOwner ? root : part;
      if (dropped.key().equals(part.key())) {
        explicit.add(0, part);
      }
      Stream.concat(others.stream(), Stream.of(root.key()))
          .forEach(key -> dependants.computeIfAbsent(key, k -> new ArrayList<>()).add(dropped));
    }
    List<SchemaObject> order = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    explicit.forEach(part -> afterDependants(part, dependants, seen, order));
    return order;
  }

  private static void afterDependants(
      SchemaObject part,
      Map<String, List<SchemaObject>> dependants,
      Set<String> seen,
      List<SchemaObject> order) {
    if (seen.add(part.key())) {
      for (SchemaObject dependant : dependants.getOrDefault(part.key(), List.of())) {
        afterDependants(dependant, dependants, seen, order);
      }
      order.add(part);
    }
  }

  /** The outermost doomed part that takes this one with it. */
  private SchemaObject rootOf(SchemaObject part) {
    return from.find(part.owner()).filter(this::isDoomed).map(this::rootOf).orElse(part);
  }
}
