package dev.querybundle.internal.jdbc;

import dev.querybundle.spi.Effect;
import java.util.List;

/**
 * One variant of a statement: its fragments, identifiers and list sizes are decided.
 *
 * @param runs the literal SQL around the slots: one more than there are slots
 */
public record RenderedStatement(Effect effect, List<String> runs, List<Slot> slots) {
  /** Whether a statement with this effect can run on a connection that is only for reading. */
  public static boolean onlyReads(Effect effect) {
    return effect == Effect.READ || effect == Effect.SELECT;
  }
}
