package dev.querybundle.processor.vet.index;

import java.util.List;

/** A condition under which an index could find a table's rows. */
sealed interface Condition {
  /**
   * A key that is compared with a value.
   *
   * @param operator as in {@link Index.Term}
   */
  record Comparison(Operand.Key key, String operator, Operand value) implements Condition {
    Index.Term term() {
      return new Index.Term(key.column(), key.sql(), operator);
    }
  }

  /** An OR, each of whose branches is an AND. */
  record AnyOf(List<List<Condition>> branches) implements Condition {}
}
