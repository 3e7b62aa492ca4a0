package dev.querybundle.processor.infer;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A proposition about the current row, such as that a column is not null. It has consequences,
 * which follow once it is assumed, and grounds, from which it can be proven. A fact with no grounds
 * is never proven.
 *
 * <p>The fact that a value is not null also stands for that value: equal expressions share one.
 */
public final class Fact {
  /** A way to prove a fact. */
  sealed interface Ground {}

  /** All of these hold. */
  record All(List<Fact> facts) implements Ground {}

  /** The conclusion follows from the assumption and from what is known of the current row. */
  record Given(Fact assumption, Fact conclusion) implements Ground {}

  /** The conclusion follows from the assumption alone, and so holds for other rows too. */
  record Everywhere(Fact assumption, Fact conclusion) implements Ground {}

  /** What may be known of a value besides its being present. */
  public enum Aspect {
    TRUE,
    FALSE,
    /** False or null. */
    NOT_TRUE,
    /** True or null. */
    NOT_FALSE,
    /** Another number than zero, or null. */
    NOT_ZERO,
    /** The left operand of a MATCH that is true. */
    SEARCHED
  }

  private static final int TALLEST = 24;

  private final List<Fact> consequences = new ArrayList<>();
  private final List<Ground> grounds = new ArrayList<>();
  private List<Fact> cases = List.of();
  private @Nullable Map<Aspect, Fact> aspects;
  private boolean certain;
  private List<Fact> premises = List.of();
  private int height;

  public static Fact always() {
    return new Fact().certainly();
  }

  public static Fact all(List<Fact> facts) {
    return new Fact().ifAll(facts);
  }

  static Fact given(Fact assumption, Fact conclusion) {
    return new Fact().because(new Given(assumption, conclusion));
  }

  public static Fact everywhere(Fact assumption, Fact conclusion) {
    return new Fact().because(new Everywhere(assumption, conclusion));
  }

  public Fact certainly() {
    certain = true;
    return this;
  }

  Fact because(Ground ground) {
    grounds.add(ground);
    return this;
  }

  public Fact ifSo(Fact fact) {
    return ifAll(List.of(fact));
  }

  /** Makes this hold where all of these do. A tall chain is flattened, to keep proofs shallow. */
  public Fact ifAll(List<Fact> facts) {
    Set<Fact> needed = new LinkedHashSet<>();
    for (Fact fact : facts) {
      if (fact.height >= TALLEST) {
        fact.unrollInto(needed);
      } else if (!fact.certain) {
        needed.add(fact);
      }
    }
    if (needed.isEmpty()) {
      return certainly();
    }
    List<Fact> list = List.copyOf(needed);
    if (list.equals(premises)) {
      return this;
    }
    premises = list;
    height = 1;
    for (Fact fact : list) {
      height = Math.max(height, fact.height + 1);
    }
    return because(new All(list));
  }

  /**
   * Adds what this rests on, going down the tallest premise for as long as there is just one way.
   */
  private void unrollInto(Set<Fact> needed) {
    Fact link = this;
    while (link.height > 1 && link.grounds.size() == 1) {
      Fact tallest = Collections.max(link.premises, Comparator.comparingInt(fact -> fact.height));
      link.premises.stream().filter(fact -> !fact.equals(tallest)).forEach(needed::add);
      link = tallest;
    }
    needed.add(link);
  }

  public Fact implies(Fact consequence) {
    consequences.add(consequence);
    return this;
  }

  Fact impliesAll(List<Fact> facts) {
    consequences.addAll(facts);
    return this;
  }

  /** Makes this imply that at least one of these holds. */
  Fact impliesOneOf(List<Fact> alternatives) {
    cases = alternatives;
    return this;
  }

  /** A further fact about the value whose presence this is. */
  Fact aspect(Aspect aspect) {
    if (aspects == null) {
      aspects = new EnumMap<>(Aspect.class);
    }
    Fact fact = aspects.get(aspect);
    if (fact == null) {
      fact = new Fact();
      aspects.put(aspect, fact);
      if (aspect == Aspect.TRUE) {
        fact.implies(this).implies(aspect(Aspect.NOT_FALSE));
      } else if (aspect == Aspect.FALSE) {
        fact.implies(this).implies(aspect(Aspect.NOT_TRUE));
      }
    }
    return fact;
  }

  boolean isCertain() {
    return certain;
  }

  List<Fact> consequences() {
    return consequences;
  }

  List<Ground> grounds() {
    return grounds;
  }

  List<Fact> cases() {
    return cases;
  }
}
