package dev.querybundle.processor.engine.postgres;

import dev.querybundle.processor.catalog.SqlType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A statement's parameters as the server is to see them: which uses share a number, and which
 * numbers have a type already.
 */
final class Slots {
  /** Uses with equal keys share a slot. */
  private record Key(int parameter, int use, @Nullable SqlType type) {}

  private final ProbeStatement command;
  private final List<Key> keys = new ArrayList<>();
  private final Map<Integer, Integer> slotOfUse = new LinkedHashMap<>();

  /**
   * Numbers the uses.
   *
   * @param typed the uses whose type is given
   * @param shared whether a parameter's other uses have one slot, rather than one each
   */
  Slots(ProbeStatement command, Map<Integer, SqlType> typed, boolean shared) {
    this.command = command;
    Map<Key, Integer> slots = new HashMap<>();
    for (int use : command.uses()) {
      SqlType type = typed.get(use);
      Key key = new Key(command.parameter(use), shared || type != null ? -1 : use, type);
      if (slots.putIfAbsent(key, keys.size()) == null) {
        keys.add(key);
      }
      slotOfUse.put(use, slots.get(key));
    }
  }

  /** Gives each use its parameter's type. */
  static Slots typed(ProbeStatement command, IntFunction<SqlType> typeOfParameter) {
    Map<Integer, SqlType> typed = new HashMap<>();
    command.uses().forEach(use -> typed.put(use, typeOfParameter.apply(command.parameter(use))));
    return new Slots(command, typed, true);
  }

  ProbeStatement command() {
    return command;
  }

  /** The uses that the server is to find a type for, in order. */
  List<Integer> openUses() {
    return command.uses().stream().filter(use -> type(use) == null).toList();
  }

  /** The index from 0 of the server's parameter that stands for this use. */
  int slot(int use) {
    return command.check() == ProbeStatement.Check.PLAN
        ? Objects.requireNonNull(slotOfUse.get(use))
        : openUses().indexOf(use);
  }

  /** A PREPARE of the statement, and then other statements. */
  Rewrite prepare(String name, String then) {
    Rewrite sql = command.sql().copy();
    slotOfUse.forEach((use, slot) -> sql.replace(command.tokens().get(use), "$" + (slot + 1)));
    String types = list(key -> key.type() == null ? "unknown" : key.type().name());
    return sql.between("PREPARE " + name + types + " AS ", "; " + then);
  }

  /** The argument list for an EXECUTE of that. */
  String nulls() {
    return list(key -> "NULL");
  }

  /** The statement with a null for each typed use, for what PREPARE does not take. */
  Rewrite inline() {
    Rewrite sql = command.sql().copy();
    for (int use : command.uses()) {
      SqlType type = type(use);
      String value = type == null ? "$" + (slot(use) + 1) : " CAST(NULL AS " + type.name() + ")";
      sql.replace(command.tokens().get(use), value);
    }
    return sql;
  }

  private @Nullable SqlType type(int use) {
    return keys.get(Objects.requireNonNull(slotOfUse.get(use))).type();
  }

  private String list(Function<Key, String> item) {
    return keys.isEmpty() ? "" : keys.stream().map(item).collect(Collectors.joining(",", "(", ")"));
  }
}
