package dev.querybundle.processor.infer;

import java.util.ArrayList;
import java.util.List;

/**
 * The columns of a table or a query, and what is known of its rows.
 *
 * @param row that there is a current row, from which all that is known of it follows
 * @param neverEmpty whether there is always a row
 * @param stable whether the columns stay as they are if a table gains one
 */
public record Shape(
    List<Field> fields, Fact row, boolean neverEmpty, boolean stable, Uniqueness uniqueness) {
  public Shape(List<Field> fields, Fact row, boolean neverEmpty, boolean stable) {
    this(fields, row, neverEmpty, stable, Uniqueness.NONE);
  }

  public static Shape unknown() {
    return new Shape(List.of(Field.gap()), new Fact(), false, false);
  }

  /** How many fields have a known position. */
  int placed() {
    int count = 0;
    while (count < fields.size() && !fields.get(count).isGap()) {
      count++;
    }
    return count;
  }

  boolean hasGap() {
    return placed() < fields.size();
  }

  public Shape with(List<Field> newFields) {
    return new Shape(newFields, row, neverEmpty, stable, uniqueness);
  }

  Shape counted(boolean newNeverEmpty, Uniqueness newUniqueness) {
    return new Shape(fields, row, newNeverEmpty, stable, newUniqueness);
  }

  /** The same rows with new names for the first columns. */
  Shape renamed(List<String> names) {
    if (names.isEmpty()) {
      return this;
    }
    int placed = placed();
    List<Field> renamed = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      renamed.add(
          i < placed ? fields.get(i).named(names.get(i)) : Field.of(names.get(i), Value.unknown()));
    }
    if (names.size() <= placed) {
      renamed.addAll(fields.subList(names.size(), fields.size()));
    } else if (hasGap()) {
      renamed.add(Field.gap());
    }
    return with(renamed);
  }

  /** The same rows seen from outside, where an outer join may make even a constant null. */
  public Shape enclosed() {
    Fact outerRow = new Fact().implies(row);
    List<Field> outer = new ArrayList<>();
    for (Field field : fields) {
      Value inner = field.value();
      Fact present = Fact.all(List.of(outerRow, inner.present())).implies(outerRow);
      present.implies(inner.present()).aspect(Fact.Aspect.NOT_ZERO).ifSo(inner.isNotZero());
      outer.add(field.with(inner.withPresence(present).with(inner.content().constant(null))));
    }
    return new Shape(outer, outerRow, neverEmpty, stable, uniqueness);
  }
}
