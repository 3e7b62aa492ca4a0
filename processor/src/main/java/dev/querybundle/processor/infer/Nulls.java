package dev.querybundle.processor.infer;

import java.util.List;

/** The rules by which an operation returns null. */
public enum Nulls {
  NEVER,
  /** Exactly when an operand is null. */
  TOTAL,
  /** When an operand is null, and at other times too. */
  STRICT,
  /** Only when an operand is null, but not always then. */
  LAX,
  /** Exactly when the first operand is null. */
  FIRST,
  MAYBE;

  /** Ties the presence of a result to that of its operands. */
  public Fact link(Fact result, List<Value> operands) {
    List<Fact> present = Value.presences(operands);
    return switch (this) {
      case NEVER -> result.certainly();
      case TOTAL -> result.ifAll(present).impliesAll(present);
      case STRICT -> result.impliesAll(present);
      case LAX -> result.ifAll(present);
      case FIRST -> present.isEmpty() ? result : result.ifSo(present.get(0));
      case MAYBE -> result;
    };
  }

  /** The rule for an operation that passes on nulls, and makes none of its own if it is safe. */
  public static Nulls totalIf(boolean safe) {
    return safe ? TOTAL : STRICT;
  }
}
