package dev.querybundle;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A parameter with three states: left out, null, or a value.
 *
 * @param <T> the value's type
 */
public final class Patch<T> {
  private final boolean given;
  private final @Nullable T value;

  private Patch(boolean given, @Nullable T value) {
    this.given = given;
    this.value = value;
  }

  /** Returns the patch that leaves the parameter out. */
  public static <T> Patch<T> absent() {
    return new Patch<>(false, null);
  }

  /** Returns the patch that gives this value, or SQL NULL for null. */
  public static <T> Patch<T> of(@Nullable T value) {
    return new Patch<>(true, value);
  }

  /** Returns whether the parameter is given, even as null. */
  public boolean isGiven() {
    return given;
  }

  /** Returns the value, or null if it is null or left out. */
  public @Nullable T value() {
    return value;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Patch<?> patch
        && given == patch.given
        && Objects.deepEquals(value, patch.value);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(new @Nullable Object[] {given, value});
  }

  @Override
  public String toString() {
    return given ? "Patch[" + value + "]" : "Patch.absent";
  }
}
