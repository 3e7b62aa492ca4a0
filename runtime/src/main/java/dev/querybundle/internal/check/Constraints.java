package dev.querybundle.internal.check;

import dev.querybundle.internal.jsontext.JsonScanner;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One parameter's constraints, ready to check. Immutable, so it may be shared through a race. */
public final class Constraints {
  private final Parameter parameter;
  private final boolean hasItems;
  private final Type scalar;
  private final @Nullable Range range;
  private final @Nullable ValueSet labels;
  private final @Nullable ValueSet allowed;
  private final @Nullable TextPattern pattern;
  private final @Nullable Branches branches;

  /** The class of which every instance passes, if there is one. */
  private final @Nullable Class<?> alwaysValid;

  public Constraints(Parameter parameter) {
    Type item = parameter.type().item();

    String source = parameter.pattern();
    this.parameter = parameter;
    this.hasItems = parameter.form().isList() || item != null;
    this.scalar = parameter.type().scalar();
    this.range =
        parameter.min() == null && parameter.max() == null
            ? null
            : new Range(parameter.min(), parameter.max());
    this.labels = scalar.labels().isEmpty() ? null : new ValueSet(scalar.labels());
    this.allowed = parameter.allowed().isEmpty() ? null : new ValueSet(parameter.allowed());
    this.pattern = source == null ? null : new TextPattern(source);
    this.branches = parameter.branches().isEmpty() ? null : new Branches(parameter);
    boolean unconstrained =
        labels == null && allowed == null && pattern == null && !parameter.form().isIdentifier();
    this.alwaysValid =
        switch (scalar.kind()) {
          case FLOAT, DECIMAL, JSON, ANY -> null;
          default -> unconstrained ? scalar.javaClass() : null;
        };
  }

  /** See {@link Parameter#check}. */
  public void check(@Nullable Object value) {
    if (value == null) {
      if (!parameter.isNullable() && !parameter.isOptional()) {
        throw Mismatch.nullRefused(parameter);
      }
    } else if (hasItems) {
      checkItems(value);
    } else {
      // First, so that a pattern never has to search a string that is too long anyway.
      checkRange(value);
      if (value.getClass() != alwaysValid) {
        checkScalar(value, Mismatch.WHOLE);
      }
    }
    if (value != null && parameter.form().isIdentifier()) {
      Identifiers.checkSize(parameter, value instanceof List<?> words ? words : List.of(value));
    }
  }

  /** See {@link Parameter#checkBranch}. */
  public void checkBranch(@Nullable Object value, @Nullable Object[] others) {
    if (value != null && branches != null) {
      branches.check(value, others);
    }
  }

  private void checkItems(Object value) {
    if (!(value instanceof List<?> items)) {
      throw Mismatch.of(parameter, "a list", value);
    }
    checkRange(items);
    if (items.isEmpty() && !mayBeEmpty(parameter)) {
      throw Mismatch.of(parameter, "a list that is not empty", items);
    }
    Type inner = parameter.type().item();
    if (!parameter.fields().isEmpty()) {
      for (int i = 0; i < parameter.fields().size(); i++) {
        parameter.fields().get(i).check(fieldOf(parameter, items, i));
      }
    } else if (inner != null && inner.item() != null) {
      checkInnerLists(items, inner.itemsNullable());
    } else {
      checkEach(items, parameter.type().itemsNullable());
    }
  }

  /**
   * PostgreSQL's arrays are rectangles, and it would store a list of empty lists as an empty one.
   */
  private void checkInnerLists(List<?> lists, boolean itemsNullable) {
    int index = 0;
    for (Object each : lists) {
      if (!(each instanceof List<?> items) || items.isEmpty()) {
        throw Mismatch.of(parameter, index, "a list that is not empty", each);
      }
      if (items.size() != ((List<?>) lists.get(0)).size()) {
        throw Mismatch.of(parameter, index, "a list as long as the first", items);
      }
      checkEach(items, itemsNullable);
      index++;
    }
  }

  private void checkEach(List<?> items, boolean itemsNullable) {
    int index = 0;
    for (Object item : items) {
      if (item == null) {
        if (!itemsNullable) {
          throw Mismatch.of(parameter, index, Mismatch.describe(scalar), null);
        }
      } else if (item.getClass() != alwaysValid) {
        checkScalar(item, index);
      }
      index++;
    }
  }

  /** One value of each row of a list of rows. */
  public static List<@Nullable Object> fieldOf(Parameter list, List<?> rows, int field) {
    List<@Nullable Object> values = new ArrayList<>(rows.size());
    for (Object each : rows) {
      if (!(each instanceof List<?> row) || row.size() != list.fields().size()) {
        throw Mismatch.of(
            list, values.size(), "a list of " + list.fields().size() + " values", each);
      }
      values.add(row.get(field));
    }
    return values;
  }

  /** Whether a list or array may have no items. No SQL can be made of no identifiers. */
  public static boolean mayBeEmpty(Parameter parameter) {
    BigDecimal min = parameter.min();
    return switch (parameter.form()) {
      case VALUE -> true;
      case LIST -> min != null && min.signum() <= 0;
      case IDENTIFIER, IDENTIFIERS -> false;
    };
  }

  private void checkRange(Object value) {
    if (range != null && !range.admits(value)) {
      throw Mismatch.of(parameter, range.describe(value), value);
    }
  }

  private void checkScalar(Object value, int index) {
    String expected = brokenRule(value);
    if (expected != null) {
      throw Mismatch.of(parameter, index, expected, value);
    }
  }

  private @Nullable String brokenRule(Object value) {
    if (!isOfKind(value)) {
      return Mismatch.describe(scalar);
    }
    if (value instanceof BigDecimal decimal && !Numbers.isStorable(decimal)) {
      return "a decimal of at most "
          + Numbers.MOST_WHOLE_DIGITS
          + " digits before its point and "
          + Numbers.MOST_FRACTION_DIGITS
          + " after";
    }
    if (allowed != null && !allowed.contains(value)) {
      return allowed.describe();
    }
    if (labels != null && !labels.contains(value)) {
      return labels.describe();
    }
    if (pattern != null && !pattern.isFoundIn(value)) {
      return pattern.describe();
    }
    if (parameter.form().isIdentifier()
        && parameter.phrases().isEmpty()
        && !Identifiers.isValid((String) value)) {
      return "an identifier of letters, digits and _ only";
    }
    return null;
  }

  private boolean isOfKind(Object value) {
    return switch (scalar.kind()) {
      case FLOAT -> value instanceof Double number && Double.isFinite(number);
      case JSON -> value instanceof String text && JsonScanner.isWellFormed(text);
      case ANY ->
          value instanceof String
              || value instanceof Boolean
              || (value instanceof Number number && Numbers.exact(number) != null);
      default -> scalar.javaClass().isInstance(value);
    };
  }
}
