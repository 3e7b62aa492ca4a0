package dev.querybundle.processor.infer;

import dev.querybundle.processor.catalog.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a query has built a value. What may be null in it is proven only at the end, since a WHERE is
 * walked after its select list.
 */
public sealed interface Built {
  /**
   * A value in JSON.
   *
   * @param parsed whether it is written as a call of {@code json}, which SQLite then embeds as it
   *     is
   */
  record Member(String key, Value value, boolean parsed) {}

  /**
   * An object or a whole row.
   *
   * @param where what holds where it is made
   */
  record Members(List<Member> members, Fact where) implements Built {}

  /**
   * An aggregate.
   *
   * @param where all that holds for each of its rows
   */
  record Items(Member item, Fact where) implements Built {}

  /** An empty array, which goes with any list. */
  record Empty() implements Built {}

  /** Any of several values. */
  record OneOf(List<Content> choices) implements Built {}

  /** JSON whose keys cannot be told. */
  record Unknown(String problem) implements Built {}

  /** SQLite's quote() of a real or a blob, or its json() of a stored value. */
  record Encoded(Value value, boolean quoted, Fact where) implements Built {}

  /** A value on PostgreSQL, such as a cast, of a type that inference has no other need to know. */
  record Cast(SqlType type) implements Built {}

  static @Nullable Built oneOf(List<Content> choices) {
    return choices.stream().anyMatch(choice -> isJson(choice.built())) ? new OneOf(choices) : null;
  }

  /** Whether it is an object or a list, and not a single value. */
  static boolean isJson(@Nullable Built built) {
    return built != null && !(built instanceof Encoded || built instanceof Cast);
  }
}
