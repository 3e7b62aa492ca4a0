package dev.querybundle.processor.diff.plan;

import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Tokens;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Renames that happen as if at once, so that names may be swapped or taken over. */
public final class Renames {
  private final Map<Name, Name> renames;
  private final Map<Name, Name> setAside = new HashMap<>();

  public Renames(Map<Name, Name> renames) {
    this.renames = renames;
  }

  /** Finds the stated names in the two schemas, or refuses. */
  public static Renames resolve(
      Map<String, String> stated, SchemaState current, SchemaState wanted) {
    Map<Name, Name> found = new LinkedHashMap<>();
    Renames renames = new Renames(found);
    // Owners first, since a column may be given by its table's new name.
    for (boolean owners : List.of(true, false)) {
      stated.forEach(
          (old, fresh) -> {
            Optional<Name> source = renames.find(old, current);
            if (source.isEmpty() && !owners) {
              throw DiffRefusal.misstated(
                  "--rename: the current schema has no table, column, enum or label " + old);
            }
            if (source.isPresent() && source.get().owner().isEmpty() == owners) {
              Name target = renames.target(source.get(), fresh, wanted);
              if (found.containsValue(target)) {
                throw DiffRefusal.misstated("--rename: two things would both become " + target);
              }
              found.put(source.get(), target);
            }
          });
    }
    return renames;
  }

  private Optional<Name> find(String stated, SchemaState current) {

    List<Name> names = current.names();
    Predicate<Name> isStated = name -> current.same(name.toString(), stated);
    return names.stream()
        .filter(isStated)
        .findFirst()
        .or(() -> names.stream().filter(name -> isStated.test(underNewOwner(name))).findFirst());
  }

  private Name target(Name source, String stated, SchemaState wanted) {
    Name moved = underNewOwner(source);

    for (Name name : wanted.names()) {
      boolean sibling =
          name.kind() == source.kind()
              && name.schema().equals(source.schema())
              && wanted.same(name.owner(), moved.owner());
      if (sibling
          && Stream.of(name.name(), name.toString(), source.withName(name.name()).toString())
              .anyMatch(spelling -> wanted.same(spelling, stated))) {
        return name;
      }
    }
    throw DiffRefusal.misstated(
        wanted.names().stream().anyMatch(name -> name.toString().equals(stated))
            ? "--rename: %s cannot become %s, since a rename keeps the kind, schema and table; write that move by hand"
                .formatted(source, stated)
            : "--rename: the wanted schema has no " + moved.withName(stated).described());
  }

  private Name underNewOwner(Name member) {
    return renames.entrySet().stream()
        .filter(rename -> rename.getKey().owns(member))
        .map(rename -> member.withOwner(rename.getValue().name()))
        .findFirst()
        .orElse(member);
  }

  /**
   * Refuses an expression that reads another table and has the former name of one of its columns,
   * unqualified. The database would take a column of that name from the row being filled.
   */
  void requireNewNames(Name column, Tokens expression, SchemaState schema) {
    Set<String> names = new HashSet<>();
    Set<String> unqualified = new HashSet<>();
    for (int i = 0; i < expression.size(); i++) {
      String name = schema.identity(expression.get(i).postgresName());
      names.add(name);
      if (i > 0 && !expression.at(i - 1, ".")) {
        unqualified.add(name);
      }
    }
    renames.forEach(
        (old, fresh) -> {
          if (old.kind() == Name.Kind.COLUMN
              && !fresh.withName(column.name()).equals(column)
              && !renames.containsValue(fresh.withName(old.name()))
              && !schema.same(old.name(), fresh.name())
              && names.contains(schema.identity(fresh.owner()))
              && unqualified.contains(schema.identity(old.name()))) {
            throw DiffRefusal.misstated(
                "the expression for %s has the name %s, but expressions use the names after the renames; write %s for that column, or put its table before any other %2$s"
                    .formatted(column, old.name(), fresh));
          }
        });
  }

  /** The renames that undo these. */
  Renames reversed() {
    Map<Name, Name> reversed = new LinkedHashMap<>();
    renames.forEach((old, fresh) -> reversed.put(fresh, old));
    return new Renames(reversed);
  }

  /** The names that something had before these renames ran and has now, the oldest first. */
  List<Name> spellings(Name now) {
    Map<Name, Name> back = new HashMap<>(reversed().renames);
    back.putAll(setAside);
    Name underOldOwner = new Renames(back).underNewOwner(now);
    Name original = back.getOrDefault(now, setAside.getOrDefault(underOldOwner, underOldOwner));
    return List.of(original, original.withOwner(now.owner()), underOldOwner, now);
  }

  /** Runs the renames. Whatever holds a wanted name and is not renamed itself is set aside. */
  public void run(DdlScript script, SchemaState current) throws SQLException {
    Map<Name, String> pending = new LinkedHashMap<>();
    renames.entrySet().stream()
        .filter(rename -> !current.same(rename.getKey().name(), rename.getValue().name()))
        .sorted(Comparator.comparing(rename -> rename.getKey().kind()))
        .forEach(rename -> pending.put(rename.getKey(), rename.getValue().name()));
    List<Name> taken = new ArrayList<>(current.names());
    for (Name.Kind kind : Name.Kind.values()) {
      List<Name> waiting = ofKind(pending, kind);
      while (!waiting.isEmpty()) {
        Name next =
            waiting.stream()
                .filter(old -> holder(old, pending.get(old), taken, current).isEmpty())
                .findFirst()
                .orElse(waiting.get(0));
        String wanted = Objects.requireNonNull(pending.remove(next));
        Optional<Name> holder = holder(next, wanted, taken, current);
        if (holder.isPresent()) {
          Name aside = holder.get().withName(spare(holder.get(), taken, current));
          move(holder.get(), aside.name(), taken, script);
          String onward = pending.remove(holder.get());
          if (onward == null) {
            setAside.put(aside, holder.get());
          } else {
            pending.put(aside, onward);
          }
        }
        if (kind == Name.Kind.TABLE) {
          current.vacate(next.withName(wanted), script);
        }
        move(next, wanted, taken, script);
        waiting = ofKind(pending, kind);
      }
    }
  }

  private static List<Name> ofKind(Map<Name, String> pending, Name.Kind kind) {
    return pending.keySet().stream().filter(name -> name.kind() == kind).toList();
  }

  private static void move(Name old, String name, List<Name> taken, DdlScript script)
      throws SQLException {
    script.run(old.renameTo(name));
    taken.remove(old);
    taken.add(old.withName(name));
  }

  private static String spare(Name name, List<Name> taken, SchemaState schema) {
    String spare = "replaced_" + name.name();
    for (int n = 2; holder(name, spare, taken, schema).isPresent(); n++) {
      spare = "replaced" + n + "_" + name.name();
    }
    // PostgreSQL cuts names at 63 bytes, and a character takes at most four.
    return Names.truncated(spare).equals(spare)
        ? spare
        : spare.substring(0, spare.offsetByCodePoints(0, 15));
  }

  private static Optional<Name> holder(
      Name sibling, @Nullable String name, List<Name> taken, SchemaState schema) {
    return taken.stream()
        .filter(other -> other.withName(sibling.name()).equals(sibling))
        .filter(other -> name != null && schema.same(other.name(), name))
        .findFirst();
  }
}
