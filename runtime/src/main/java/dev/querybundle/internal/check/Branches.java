package dev.querybundle.internal.check;

import dev.querybundle.spi.Parameter;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An {@code enumif}: the first branch that matches its other parameter gives the allowed values.
 */
public final class Branches {
  private static final String START = "start:";
  private static final String END = "end:";
  private static final String CONTAIN = "contain:";

  private final Parameter parameter;
  private final List<Parameter.Branch> branches;
  private final List<String> others;
  private final List<ValueSet> allowed;

  Branches(Parameter parameter) {
    this.parameter = parameter;
    this.branches = parameter.branches();
    this.others = others(branches);
    this.allowed = branches.stream().map(branch -> new ValueSet(branch.allowed())).toList();
  }

  /** The names of the parameters that the branches read, in order of first mention. */
  public static List<String> others(List<Parameter.Branch> branches) {
    return branches.stream().map(Parameter.Branch::other).distinct().toList();
  }

  /**
   * The values that the branches allow; none if no branch matches.
   *
   * @param others gives another parameter's value, or null if that is null or left out
   */
  public static List<Object> allowed(
      List<Parameter.Branch> branches, Function<String, @Nullable Object> others) {
    int match = firstMatch(branches, others);
    return match < 0 ? List.of() : branches.get(match).allowed();
  }

  void check(Object value, @Nullable Object[] otherValues) {
    int match = firstMatch(branches, name -> otherValues[others.indexOf(name)]);
    if (match < 0) {
      String expected =
          "allowed by an enumif branch, and none matches " + String.join(" or ", others);
      throw Mismatch.of(parameter, expected, value);
    }
    if (value instanceof List<?> items) {
      int index = 0;
      for (Object item : items) {
        checkItem(match, item, index++);
      }
    } else {
      checkItem(match, value, Mismatch.WHOLE);
    }
  }

  private void checkItem(int match, @Nullable Object item, int index) {
    if (item != null && !allowed.get(match).contains(item)) {
      String expected = allowed.get(match).describe() + " for this " + branches.get(match).other();
      throw Mismatch.of(parameter, index, expected, item);
    }
  }

  private static int firstMatch(
      List<Parameter.Branch> branches, Function<String, @Nullable Object> others) {
    String name = null;
    Object value = null;
    String text = "";
    for (int index = 0; index < branches.size(); index++) {
      Parameter.Branch branch = branches.get(index);
      if (!branch.other().equals(name)) {
        name = branch.other();
        value = others.apply(name);
        value = value instanceof List<?> || value instanceof byte[] ? null : value;
        text = value == null ? "" : ValueText.of(value);
      }
      if (value != null && matches(branch.key(), value, text)) {
        return index;
      }
    }
    return -1;
  }

  private static boolean matches(String key, Object value, String text) {
    if (key.startsWith(START)) {
      return text.startsWith(key.substring(START.length()));
    }
    if (key.startsWith(END)) {
      return text.endsWith(key.substring(END.length()));
    }
    if (key.startsWith(CONTAIN)) {
      return text.contains(key.substring(CONTAIN.length()));
    }
    return key.equals(text) || isSameFraction(key, value);
  }

  /** A float or decimal has many spellings, and the one that the caller used is gone by now. */
  private static boolean isSameFraction(String key, Object value) {
    try {
      if (value instanceof Double number) {
        return new BigDecimal(key).doubleValue() == number;
      }
      return value instanceof BigDecimal number && new BigDecimal(key).compareTo(number) == 0;
    } catch (NumberFormatException notANumber) {
      return false;
    }
  }
}
