package dev.querybundle.processor.engine.postgres;

import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.SqlType;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Learns which type each use of a parameter in one statement calls for.
 *
 * <p>The server gives a parameter the type of its first use, and gives up at a use that tells it
 * nothing. So each use is put to it as a parameter of its own, and one that tells nothing is given
 * a stand-in type, which lets the server go on to the others.
 */
final class UseInference {
  /**
   * What the uses say, by parameter.
   *
   * @param guessed the parameters with a use that took a stand-in but will not take just any type
   */
  record Wishes(Map<Integer, Set<SqlType>> types, Set<Integer> guessed) {
    Wishes() {
      this(new TreeMap<>(), new TreeSet<>());
    }

    void add(int parameter, SqlType type) {
      types.computeIfAbsent(parameter, key -> new LinkedHashSet<>()).add(type);
    }

    void addAll(Wishes other) {
      other.types.forEach((parameter, all) -> all.forEach(type -> add(parameter, type)));
      guessed.addAll(other.guessed);
    }

    Set<SqlType> of(int parameter) {
      return types.getOrDefault(parameter, Set.of());
    }
  }

  private static final Pattern NUMBER = Pattern.compile("\\$(\\d+)");
  private static final List<SqlType> STAND_INS =
      Stream.of("text", "int4", "numeric", "timestamptz", "interval", "jsonb", "text[]", "int4[]")
          .map(PostgresTypes::builtIn)
          .toList();
  private static final int MOST_WRONG_GUESSES = 200;

  private final Sandbox sandbox;
  private final ProbeStatement command;
  private final Tokens tokens;
  private final List<Probe.Input> inputs;
  private int wrongGuesses;

  UseInference(Sandbox sandbox, ProbeStatement command, List<Probe.Input> inputs) {
    this.sandbox = sandbox;
    this.command = command;
    this.tokens = command.tokens();
    this.inputs = inputs;
  }

  /** Asks about the parameters whose types are not among those already settled. */
  Wishes infer(Map<Integer, SqlType> settled) throws ServerException {
    Map<Integer, SqlType> typed = new HashMap<>();
    for (int use : command.uses()) {
      SqlType type = settled.get(command.parameter(use));
      if (type != null) {
        typed.put(use, type);
      } else if (isOnlyTestedForNull(use)) {
        typed.put(use, natural(use));
      }
    }
    try {
      return search(typed, false);
    } catch (ServerException apart) {
      // Taken apart, an expression no longer equals its copy in GROUP BY or ORDER BY.
      long parameters = command.uses().stream().map(command::parameter).distinct().count();
      if (parameters == command.uses().size()) {
        throw apart;
      }
      return search(typed, true);
    }
  }

  private Wishes search(Map<Integer, SqlType> given, boolean shared) throws ServerException {
    Map<Integer, SqlType> typed = new HashMap<>(given);
    while (true) {
      Slots slots = new Slots(command, typed, shared);
      try {
        return ask(slots);
      } catch (ServerException rejection) {
        List<Integer> silent =
            rejection.state().equals("42P18") ? named(rejection, slots) : List.of();
        if (silent.isEmpty()) {
          return guess(typed, shared, culprit(rejection, slots), rejection);
        }
        silent.forEach(use -> typed.put(use, natural(use)));
      }
    }
  }

  private Wishes guess(Map<Integer, SqlType> typed, boolean shared, int use, ServerException first)
      throws ServerException {
    ServerException furthest = first;
    Set<SqlType> standIns = new LinkedHashSet<>(List.of(natural(use)));
    standIns.addAll(STAND_INS);
    for (SqlType standIn : standIns) {
      Map<Integer, SqlType> tried = new HashMap<>(typed);
      tried.put(use, standIn);
      try {
        Wishes wishes = search(tried, shared);
        wishes.guessed().add(command.parameter(use));
        return wishes;
      } catch (ServerException next) {
        if (!next.isAboutTypes()) {
          throw next;
        }
        furthest = first.offset() >= 0 && next.offset() > furthest.offset() ? next : furthest;
        if (++wrongGuesses > MOST_WRONG_GUESSES) {
          break;
        }
      }
    }
    throw furthest;
  }

  private Wishes ask(Slots slots) throws ServerException {
    List<Long> oids = sandbox.parameterTypes(slots);
    Wishes wishes = new Wishes();
    for (int use : slots.openUses()) {
      Optional<SqlType> type = sandbox.current().types().ofParameter(oids.get(slots.slot(use)));
      if (type.isPresent()) {
        wishes.add(command.parameter(use), type.get());
      } else {
        wishes.guessed().add(command.parameter(use));
      }
    }
    return wishes;
  }

  /** The open uses of the parameter that the server's message names. */
  private static List<Integer> named(ServerException rejection, Slots slots) {
    Matcher number = NUMBER.matcher(rejection.text());
    int slot = number.find() ? Integer.parseInt(number.group(1)) - 1 : -1;
    return slots.openUses().stream().filter(use -> slots.slot(use) == slot).toList();
  }

  /** The open use whose lack of a type made the server give up; else throws its rejection. */
  private int culprit(ServerException rejection, Slots slots) throws ServerException {
    int at = tokens.indexAt(rejection.offset());
    IntPredicate suspect =
        switch (rejection.state()) {
          case "42P08" -> use -> use == at;
          case "42725" -> use -> isOperand(use, at);
          case "42804" -> use -> rejection.offset() < 0 ? isPolymorphicArgument(use) : use == at;
          default -> use -> false;
        };
    return slots.openUses().stream()
        .filter(suspect::test)
        .min(Comparator.comparing(use -> inputs.get(command.parameter(use)).declared() == null))
        .orElseThrow(() -> rejection);
  }

  /** Whether a use is an argument of the function at a token, or stands beside the operator. */
  private boolean isOperand(int use, int at) {
    if (!tokens.name(at).isEmpty() && tokens.at(at + 1, "(")) {
      return use > at && use < tokens.closing(at + 1);
    }
    return IntStream.range(Math.min(use, at) + 1, Math.max(use, at))
        .allMatch(between -> tokens.at(between, "(|)"));
  }

  private boolean isPolymorphicArgument(int use) {
    return tokens.at(use - 1, "(|,|DISTINCT")
        && tokens.at(use + 1, ")|,|ORDER")
        && sandbox.current().isPolymorphic(tokens.name(tokens.opening(use) - 1));
  }

  /** The commonest use that tells nothing is known by sight, which saves a round trip. */
  private boolean isOnlyTestedForNull(int use) {
    return tokens.at(use - 1, "(|WHERE|AND|OR|WHEN")
        && (tokens.at(use + 1, "IS", "NULL") || tokens.at(use + 1, "IS", "NOT", "NULL"));
  }

  private SqlType natural(int use) {
    return PostgresTypes.holding(inputs.get(command.parameter(use)).declared()).get(0);
  }
}
