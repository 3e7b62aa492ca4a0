package dev.querybundle.processor.engine.postgres;

import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.engine.postgres.UseInference.Wishes;
import dev.querybundle.processor.report.Message;
import dev.querybundle.spi.Kind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the one type for each parameter of a probe that all its uses take. */
final class ParameterSolver {
  /**
   * Where uses differ, any other type is tried before these, and these in this order. Whole numbers
   * come first since no use changes them; text is last since it is also the server's default.
   */
  private static final List<String> PREFERENCE =
      List.of(
          "int8", "int4", "int2", "numeric", "float8", "float4", "text", "varchar", "bpchar",
          "name");

  private static final SqlType DAYS = PostgresTypes.builtIn("int4");
  private static final SqlType INTERVAL = PostgresTypes.builtIn("interval");

  /** Each one triples the attempts. */
  private static final int MOST_SPANS = 5;

  private final Sandbox sandbox;
  private final List<ProbeStatement> commands;
  private final List<Probe.Input> inputs;

  ParameterSolver(Sandbox sandbox, List<ProbeStatement> commands, List<Probe.Input> inputs) {
    this.sandbox = sandbox;
    this.commands = commands;
    this.inputs = inputs;
  }

  /** The types by index. An undeclared parameter that nothing determines is missing. */
  Map<Integer, SqlType> solve() throws ProbeRefusedException {
    Map<Integer, SqlType> imposed = new HashMap<>();
    Map<Integer, SqlType> types;
    try {
      types = resolve(imposed);
    } catch (ProbeRefusedException refusal) {
      // The server's own guess may be what is wrong, as in: created > now() - $1
      List<Integer> declared = parameters(i -> declared(i) != null && declared(i) != Kind.STRING);
      types = refusal.isAboutTypes() ? imposeAny(declared, imposed) : null;
      if (types == null && refusal.isAboutTypes()) {
        types = imposeSpans(imposed);
      }
      if (types == null) {
        throw refusal;
      }
    }
    // Imposing one type can change what the server infers for a neighbour.
    for (Map<Integer, SqlType> better = types; better != null; ) {
      Map<Integer, SqlType> best = better;
      types = best;
      better = imposeAny(parameters(i -> best.containsKey(i) && !fits(i, best.get(i))), imposed);
    }
    for (int parameter : parameters(i -> declared(i) != null)) {
      types.putIfAbsent(parameter, natural(parameter));
    }
    return types;
  }

  /** What a parameter is sent as when nothing determines its type. */
  SqlType natural(int parameter) {
    return PostgresTypes.holding(declared(parameter)).get(0);
  }

  /**
   * Gives all these parameters, or else one of them, a type of its declared kind, and adds that to
   * those imposed. Null if the server takes none.
   */
  private @Nullable Map<Integer, SqlType> imposeAny(
      List<Integer> parameters, Map<Integer, SqlType> imposed) {
    List<List<Integer>> groups = new ArrayList<>(List.of(parameters));
    parameters.forEach(parameter -> groups.add(List.of(parameter)));
    Set<Map<Integer, SqlType>> attempts = new LinkedHashSet<>();
    for (List<Integer> group : groups) {
      for (int choice = 0; choice < PostgresTypes.holding(Kind.INTEGER).size(); choice++) {
        Map<Integer, SqlType> attempt = new HashMap<>(imposed);
        for (int parameter : group) {
          List<SqlType> choices = PostgresTypes.holding(declared(parameter));
          attempt.put(parameter, choices.get(Math.min(choice, choices.size() - 1)));
        }
        attempts.add(attempt);
      }
    }
    return firstTaken(attempts, imposed);
  }

  /**
   * The server takes what is subtracted from a date or a time for another one. This tries a number
   * of days or an interval instead, for as few parameters as will do.
   */
  private @Nullable Map<Integer, SqlType> imposeSpans(Map<Integer, SqlType> imposed) {
    List<Map<Integer, SqlType>> attempts = new ArrayList<>(List.of(imposed));
    List<Integer> subtracted = parameters(this::isSubtracted);
    for (int parameter : subtracted.subList(0, Math.min(subtracted.size(), MOST_SPANS))) {
      Kind kind = declared(parameter);
      List<SqlType> spans =
          kind == null
              ? List.of(DAYS, INTERVAL)
              : kind == Kind.STRING ? List.of(INTERVAL) : PostgresTypes.holding(kind);
      for (Map<Integer, SqlType> earlier : List.copyOf(attempts)) {
        for (SqlType span : spans) {
          Map<Integer, SqlType> attempt = new HashMap<>(earlier);
          attempt.put(parameter, span);
          attempts.add(attempt);
        }
      }
    }
    attempts.sort(Comparator.comparingInt(Map::size));
    return firstTaken(attempts, imposed);
  }

  private boolean isSubtracted(int parameter) {
    return commands.stream()
        .anyMatch(command -> command.usesOf(parameter).anyMatch(command::followsMinus));
  }

  private @Nullable Map<Integer, SqlType> firstTaken(
      Collection<Map<Integer, SqlType>> attempts, Map<Integer, SqlType> imposed) {
    attempts.remove(imposed);
    for (Map<Integer, SqlType> attempt : attempts) {
      try {
        Map<Integer, SqlType> types = resolve(attempt);
        imposed.putAll(attempt);
        return types;
      } catch (ProbeRefusedException refusal) {
        // The next attempt may do.
      }
    }
    return null;
  }

  /** Settles the parameters whose uses disagree, one at a time, and lets the rest follow. */
  private Map<Integer, SqlType> resolve(Map<Integer, SqlType> imposed)
      throws ProbeRefusedException {
    Map<Integer, SqlType> settled = new HashMap<>(imposed);
    Set<Integer> undetermined = new HashSet<>();
    Wishes wishes = observe(settled);
    for (int next = contested(wishes); next >= 0; next = contested(wishes)) {
      if (wishes.of(next).isEmpty() && declared(next) == null) {
        undetermined.add(next);
      }
      wishes = settle(next, wishes.of(next), settled);
    }
    wishes.types().forEach((parameter, types) -> settled.put(parameter, types.iterator().next()));
    settled.keySet().removeAll(undetermined);
    return settled;
  }

  /** The next parameter to settle, those with evidence first; -1 if none is left. */
  private int contested(Wishes wishes) {
    return parameters(i -> wishes.of(i).size() > 1 || wishes.guessed().contains(i)).stream()
        .min(Comparator.comparing(i -> wishes.of(i).isEmpty()))
        .orElse(-1);
  }

  private Wishes settle(int parameter, Set<SqlType> wished, Map<Integer, SqlType> settled)
      throws ProbeRefusedException {
    List<SqlType> candidates = new ArrayList<>(wished);
    candidates.sort(
        Comparator.comparing((SqlType type) -> !fits(parameter, type))
            .thenComparing(type -> PREFERENCE.indexOf(type.name())));
    if (wished.isEmpty()) {
      candidates.addAll(PostgresTypes.holding(declared(parameter)));
    }
    List<ProbeRefusedException> refusals = new ArrayList<>();
    for (SqlType candidate : candidates) {
      settled.put(parameter, candidate);
      try {
        return observe(settled);
      } catch (ProbeRefusedException refusal) {
        refusals.add(refusal);
      }
    }
    String name = inputs.get(parameter).name();
    if (wished.size() > 1) {
      List<String> types = wished.stream().map(SqlType::name).toList();
      throw at(parameter, Message.PARAMETER_CONFLICT, name, types.get(0), types.get(1));
    }
    throw wished.isEmpty() && declared(parameter) == null
        ? at(parameter, Message.TYPE_UNKNOWN, name, "args")
        : refusals.get(0);
  }

  /** Goes through the statements, with their DDL, and gathers what the open uses call for. */
  private Wishes observe(Map<Integer, SqlType> settled) throws ProbeRefusedException {
    Wishes wishes = new Wishes();
    List<Finding> findings = new ArrayList<>();
    boolean aboutTypes = true;
    for (ProbeStatement command : commands) {
      boolean keeps = command.check() == ProbeStatement.Check.KEEP;
      try {
        if (!command.uses().isEmpty()) {
          wishes.addAll(new UseInference(sandbox, command, inputs).infer(settled));
        }
        if (keeps) {
          IntFunction<SqlType> soFar =
              i -> settled.getOrDefault(i, wishes.of(i).stream().findFirst().orElse(natural(i)));
          sandbox.check(Slots.typed(command, soFar));
        }
      } catch (ServerException rejection) {
        findings.add(new PostgresDiagnosis(command, rejection, sandbox.current()).finding());
        aboutTypes &= rejection.isAboutTypes();
        if (keeps) {
          break;
        }
      }
    }
    sandbox.reset();
    if (!findings.isEmpty()) {
      throw new ProbeRefusedException(findings, aboutTypes);
    }
    return wishes;
  }

  private boolean fits(int parameter, @Nullable SqlType type) {
    Kind declared = declared(parameter);
    return declared == null
        || declared == Kind.ANY
        || (type != null && type.type().kind() == declared);
  }

  private @Nullable Kind declared(int parameter) {
    return inputs.get(parameter).declared();
  }

  private List<Integer> parameters(IntPredicate wanted) {
    return IntStream.range(0, inputs.size()).filter(wanted).boxed().toList();
  }

  /** A refusal that is placed at a parameter's first use. */
  private ProbeRefusedException at(int parameter, Message message, String... arguments) {
    for (ProbeStatement command : commands) {
      Optional<Integer> use = command.usesOf(parameter).findFirst();
      if (use.isPresent()) {
        Finding finding = command.finding(message, command.tokens().offset(use.get()), arguments);
        return new ProbeRefusedException(List.of(finding), true);
      }
    }
    throw new IllegalArgumentException("Parameter " + (parameter + 1) + " is never used");
  }
}
