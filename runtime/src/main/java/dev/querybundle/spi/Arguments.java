package dev.querybundle.spi;

import dev.querybundle.Patch;
import org.jspecify.annotations.Nullable;

/**
 * Takes the checked values of one call, by index into {@link Query#parameters()}. A parameter that
 * is never set is left out: its default is used, or its fragment dropped.
 */
public interface Arguments {
  /** Gives a value; null is SQL NULL. */
  void set(int index, @Nullable Object value);

  /** Gives a value, unless it is null, which leaves the parameter out. */
  default void setIfPresent(int index, @Nullable Object value) {
    if (value != null) {
      set(index, value);
    }
  }

  /** Gives the patch's value, even null, unless it is absent. */
  default void setIfGiven(int index, Patch<?> patch) {
    if (patch.isGiven()) {
      set(index, patch.value());
    }
  }

  /** The converter of this class that the call's {@code Db} was given. */
  default <C> C converter(Class<C> type) {
    throw new UnsupportedOperationException();
  }
}
