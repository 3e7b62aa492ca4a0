package dev.querybundle.processor.infer;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The inferred type and nullability of an expression.
 *
 * @param present that it is not null
 * @param items that, if it is an array, none of its items is null
 * @param parts the members of a row value; else empty
 */
public record Value(Content content, Fact present, @Nullable Fact items, List<Value> parts) {
  public Value(Content content, Fact present) {
    this(content, present, null, List.of());
  }

  public static Value unknown() {
    return new Value(Content.UNKNOWN, new Fact());
  }

  /** One value, or else a row of them all. */
  static Value of(List<Value> members) {
    return members.size() == 1 ? members.get(0) : row(members);
  }

  static Value row(List<Value> parts) {
    return new Value(Content.UNKNOWN, new Fact(), null, parts);
  }

  static List<Fact> presences(List<Value> values) {
    List<Fact> facts = new ArrayList<>(values.size());
    for (Value value : values) {
      facts.add(value.present);
    }
    return facts;
  }

  public static List<Content> contents(List<Value> values) {
    return values.stream().map(Value::content).toList();
  }

  /** The fact that no item of any of these arrays is null, unless that cannot be proven. */
  public static @Nullable Fact itemsOf(List<Value> arrays) {
    List<Fact> facts = new ArrayList<>();
    for (Value array : arrays) {
      if (array.items == null) {
        return null;
      }
      facts.add(array.items);
    }
    return Fact.all(facts);
  }

  public Fact is(Fact.Aspect aspect) {
    return present.aspect(aspect);
  }

  Fact isTrue() {
    return is(Fact.Aspect.TRUE);
  }

  public Fact isNotZero() {
    return is(Fact.Aspect.NOT_ZERO);
  }

  public Value with(Content newContent) {
    return new Value(newContent, present, items, parts);
  }

  public Value withPresence(Fact newPresent) {
    return new Value(content, newPresent, items, parts);
  }

  public Value withItems(@Nullable Fact newItems) {
    return new Value(content, present, newItems, parts);
  }

  /** The members of a row, or else this one value. */
  List<Value> members() {
    return parts.isEmpty() ? List.of(this) : parts;
  }
}
