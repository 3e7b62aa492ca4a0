package dev.querybundle.processor.infer;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The facts that follow from a set of assumptions. A proof that grows too long or too deep just
 * fails.
 */
final class Knowledge {
  private static final int MOST_STEPS = 200_000;
  private static final int DEEPEST = 600;

  /** What one question may still spend. */
  private static final class Budget {
    int steps;
    int depth;
  }

  private final @Nullable Knowledge parent;
  private final Budget budget;
  private final Set<Fact> known = new HashSet<>();
  private final List<Fact> undecided = new ArrayList<>();
  private final Map<Fact, Boolean> answers = new HashMap<>();

  private Knowledge(@Nullable Knowledge parent, Budget budget, Fact assumption) {
    this.parent = parent;
    this.budget = budget;
    Deque<Fact> pending = new ArrayDeque<>(List.of(assumption));
    while (!pending.isEmpty()) {
      Fact fact = pending.pop();
      budget.steps--;
      if (!knows(fact)) {
        known.add(fact);
        pending.addAll(fact.consequences());
        if (!fact.cases().isEmpty()) {
          undecided.add(fact);
        }
      }
    }
  }

  static Knowledge of(Fact assumption) {
    return new Knowledge(null, new Budget(), assumption);
  }

  Knowledge and(Fact assumption) {
    return new Knowledge(this, budget, assumption);
  }

  boolean proves(Fact fact) {
    budget.steps = MOST_STEPS;
    for (Knowledge layer = this; layer != null; layer = layer.parent) {
      if (byCases(fact, layer.undecided)) {
        return true;
      }
    }
    return false;
  }

  /** The same without going through the cases of any OR, which is much cheaper. */
  boolean provesDirectly(Fact fact) {
    budget.steps = MOST_STEPS;
    return directly(fact);
  }

  private boolean knows(Fact fact) {
    for (Knowledge layer = this; layer != null; layer = layer.parent) {
      if (layer.known.contains(fact)) {
        return true;
      }
    }
    return false;
  }

  private boolean byCases(Fact fact, List<Fact> alternatives) {
    if (directly(fact)) {
      return true;
    }
    for (Fact either : alternatives) {
      if (inEveryCase(fact, either.cases())) {
        return true;
      }
    }
    return false;
  }

  private boolean inEveryCase(Fact fact, List<Fact> cases) {
    for (Fact assumption : cases) {
      if (!under(this, assumption, fact)) {
        return false;
      }
    }
    return true;
  }

  private boolean under(@Nullable Knowledge base, Fact assumption, Fact conclusion) {
    if (conclusion.isCertain()) {
      return true;
    }
    if (budget.steps < 0 || budget.depth > DEEPEST) {
      return false;
    }
    Knowledge wider = new Knowledge(base, budget, assumption);
    budget.depth++;
    boolean proven = wider.byCases(conclusion, wider.undecided);
    budget.depth--;
    return proven;
  }

  private boolean directly(Fact fact) {
    if (fact.isCertain() || knows(fact)) {
      return true;
    }
    Boolean answer = answers.get(fact);
    if (answer != null) {
      return answer;
    }
    if (budget.steps-- < 0 || budget.depth > DEEPEST) {
      return false;
    }
    answers.put(fact, false);
    budget.depth++;
    boolean proven = false;
    for (int i = 0; !proven && i < fact.grounds().size(); i++) {
      proven = holds(fact.grounds().get(i));
    }
    budget.depth--;
    answers.put(fact, proven);
    return proven;
  }

  private boolean holds(Fact.Ground ground) {
    if (ground instanceof Fact.Given given) {
      return isSettled(given.conclusion()) || under(this, given.assumption(), given.conclusion());
    }
    if (ground instanceof Fact.Everywhere everywhere) {
      return under(null, everywhere.assumption(), everywhere.conclusion());
    }
    for (Fact premise : ((Fact.All) ground).facts()) {
      if (!directly(premise)) {
        return false;
      }
    }
    return true;
  }

  private boolean isSettled(Fact fact) {
    return knows(fact) || answers.getOrDefault(fact, false);
  }
}
