package dev.querybundle.processor.engine.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.report.Message;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns SQLite's error for a statement into a build message with a place and a remedy. */
final class SqliteDiagnosis {
  private static final int MOST_TRIALS = 50;
  private static final Pattern NO_COLUMN =
      Pattern.compile(
          "no such column: \"(?<quoted>.*)\" - should.*|no such column: (?<plain>.*)"
              + "|table (?<table>.*) has no column named (?<stored>.*)"
              + "|cannot join using column (?<joined>.*) - column not present.*",
          Pattern.DOTALL);
  private static final Pattern NAMES_FUNCTION = Pattern.compile(".*?(\\w+)\\(\\).*");
  private static final Pattern PAST_LIMIT =
      Pattern.compile(
          "Expression tree is too large.*|too many (?:terms|columns|FROM clause|SQL var).*"
              + "|parser stack overflow|Recursion limit|at most \\d+ tables in a join");

  /** A phrase of a reason, the word that it is about, and what to do. */
  private record Remedy(String phrase, String word, String advice) {}

  private static final List<Remedy> REMEDIES =
      List.of(
          new Remedy("ON CONFLICT", "CONFLICT", "name the columns of a unique index, or add one"),
          new Remedy("ORDER BY", "ORDER", "sort by a column of the result"),
          new Remedy("GROUP BY", "GROUP", "correct the GROUP BY"),
          new Remedy("HAVING", "HAVING", "add a GROUP BY, or use WHERE"),
          new Remedy(" values ", "VALUES", "give one value for each column"),
          new Remedy("of UNION", "UNION", "give each side the same columns"),
          new Remedy("of EXCEPT", "EXCEPT", "give each side the same columns"),
          new Remedy("of INTERSECT", "INTERSECT", "give each side the same columns"),
          new Remedy("foreign key mismatch", "", "make the key refer to unique columns"));

  private final SqliteScratch scratch;
  private final SqliteCatalog catalog;
  private final Tokens tokens;
  private final int statement;
  private final String reason;

  SqliteDiagnosis(
      SqliteScratch scratch, SqliteCatalog catalog, Tokens tokens, int statement, String reason) {
    this.scratch = scratch;
    this.catalog = catalog;
    this.tokens = tokens;
    this.statement = statement;
    this.reason = reason;
  }

  Finding finding() {
    return SyntaxErrors.find(scratch, tokens, statement, reason)
        .or(this::noColumn)
        .or(() -> after("no such table: ").map(this::noTable))
        .or(() -> after("no such function: ").map(this::noFunction))
        .or(
            () ->
                after("ambiguous column name: ")
                    .map(name -> at(locate(name), Message.AMBIGUOUS_COLUMN, name)))
        .orElseGet(this::other);
  }

  private Optional<Finding> noColumn() {
    Matcher match = NO_COLUMN.matcher(reason);
    if (!match.matches()) {
      return Optional.empty();
    }
    String written =
        Stream.of("quoted", "plain", "stored", "joined")
            .map(match::group)
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow();
    int index = locate(written);
    if (index < 0) {
      String remedy = "correct the view or trigger that the statement uses";
      return Optional.of(at(index, Message.NO_COLUMN, written, "", remedy));
    }
    String column = tokens.name(index);
    String qualifier = tokens.at(index - 1, ".") ? tokens.name(index - 2) : match.group("table");
    Map<String, Relation> tables = tablesByAlias();
    Relation owner = qualifier == null ? null : tables.get(Names.lower(qualifier));
    Collection<Relation> searched =
        owner == null ? new LinkedHashSet<>(tables.values()) : List.of(owner);
    List<String> known = new ArrayList<>();
    searched.forEach(table -> table.columns().forEach(each -> known.add(each.name())));
    if (owner == null) {
      known.addAll(names(i -> tokens.at(i - 1, "AS")));
    }
    boolean exists = known.removeIf(column::equalsIgnoreCase);
    String place =
        searched.isEmpty() || (owner == null && (exists || qualifier != null))
            ? ""
            : searched.stream().map(Relation::name).collect(Collectors.joining(" or ", " in ", ""));
    String hint = Suggestion.hint(column, known);
    if (exists) {
      hint = elsewhere(column, written, tables);
    } else if (tokens.get(index).text().startsWith("\"")
        && Suggestion.nearest(column, known).isEmpty()) {
      hint = "write a string in single quotes, or " + hint;
    }
    return Optional.of(at(index, Message.NO_COLUMN, owner == null ? written : column, place, hint));
  }

  /** The remedy for a column that the statement has, but not where it is sought. */
  private String elsewhere(String column, String written, Map<String, Relation> tables) {
    return tables.entrySet().stream()
        .filter(
            t -> t.getValue().columns().stream().anyMatch(c -> column.equalsIgnoreCase(c.name())))
        .map(table -> table.getKey() + "." + column)
        .filter(name -> written.contains(".") && !name.equalsIgnoreCase(written))
        .findFirst()
        .map(Finding::didYouMean)
        .orElse("check that its table or alias can be seen from here");
  }

  private Finding noTable(String written) {
    String name = written.replaceFirst("^main\\.", "");
    List<String> known = new ArrayList<>();
    catalog.relations().forEach(relation -> known.add(relation.name()));
    known.addAll(names(i -> tokens.at(i + 1, "AS", "(")));
    known.removeIf(name::equalsIgnoreCase);
    return at(locate(name), Message.NO_TABLE, name, Suggestion.hint(name, known));
  }

  private Finding noFunction(String name) {
    String declare = "if the application adds it, declare it in \"$functions\"";
    String hint =
        Suggestion.nearest(name, catalog.functionNames()).map(Finding::didYouMean).orElse(declare);
    return at(locate(name), Message.NO_FUNCTION, "\"" + name + "\"", hint);
  }

  private Finding other() {
    if (PAST_LIMIT.matcher(reason).matches()) {
      return at(0, Message.LIMIT, "the statement", "SQLite (" + reason + ")");
    }
    Matcher function = NAMES_FUNCTION.matcher(reason);
    int index = function.matches() ? locate(function.group(1)) : locate(lastName());
    String advice = "correct the SQL";
    for (Remedy remedy : REMEDIES) {
      if (reason.contains(remedy.phrase())) {
        index = tokens.indexOf(remedy.word());
        advice = remedy.advice();
        break;
      }
    }
    return at(index, Message.ENGINE_REFUSES, "SQLite", reason, advice);
  }

  /** The name that a reason quotes or ends with, if any. */
  private String lastName() {
    int close = reason.lastIndexOf('"');
    int open = reason.lastIndexOf('"', close - 1);
    return open >= 0
        ? reason.substring(open + 1, close)
        : reason.substring(reason.lastIndexOf(':') + 1).strip();
  }

  /**
   * The token that ends a possibly qualified name, or -1. Where the name stands in several places,
   * the one at fault is that whose spelling the reason echoes when its letter case is changed.
   */
  private int locate(String name) {
    List<Integer> candidates =
        IntStream.range(0, tokens.size()).filter(i -> endsName(i, name)).boxed().toList();
    if (candidates.size() > 1 && SqliteRewrites.pragma(tokens) < 0) {
      for (int index : candidates.subList(0, Math.min(candidates.size(), MOST_TRIALS))) {
        String respelt = tokens.replacing(index, swapCase(tokens.get(index)));
        String echo =
            scratch.refusal(SqliteRewrites.strictlyQuoted(Tokens.of(respelt, Dialect.SQLITE)));
        if (!echo.equals(reason) && echo.equalsIgnoreCase(reason)) {
          return index;
        }
      }
    }
    return candidates.isEmpty() ? -1 : candidates.get(0);
  }

  private boolean endsName(int index, String name) {
    String spelt = tokens.name(index);
    for (int at = index; spelt.length() < name.length() && tokens.at(at - 1, "."); at -= 2) {
      spelt = tokens.name(at - 2) + "." + spelt;
    }
    return !name.isEmpty() && spelt.equalsIgnoreCase(name);
  }

  private static String swapCase(Token token) {
    String folded = Names.lower(token.text());
    StringBuilder upper = new StringBuilder();
    folded.chars().forEach(c -> upper.append((char) (c < 0x80 ? Character.toUpperCase(c) : c)));
    return folded.equals(token.text()) ? upper.toString() : folded;
  }

  /** The tables that the statement seems to name, each under its alias or else its own name. */
  private Map<String, Relation> tablesByAlias() {
    Map<String, Relation> tables = new LinkedHashMap<>();
    List<String> qualifiers = names(i -> tokens.at(i + 1, "."));
    for (int i = 1; i < tokens.size(); i++) {
      boolean placed =
          tokens.at(i - 1, "FROM|JOIN|INTO|UPDATE|TABLE|ON|,") || tokens.at(i - 2, "OR|main");
      if (!placed || tokens.at(i + 1, ".") || tokens.name(i).isEmpty()) {
        continue;
      }
      Optional<Relation> table = catalog.relation(null, tokens.name(i));
      if (table.isPresent()) {
        String next = tokens.name(tokens.skip(i + 1, "AS"));
        boolean aliased =
            tokens.at(i + 1, "AS") || qualifiers.stream().anyMatch(next::equalsIgnoreCase);
        tables.putIfAbsent(Names.lower(aliased ? next : tokens.name(i)), table.get());
        if (tokens.at(i - 1, "INTO") && tokens.contain("excluded")) {
          tables.put("excluded", table.get());
        }
      }
    }
    return tables;
  }

  /** The names at the indexes that pass a test. */
  private List<String> names(IntPredicate placed) {
    return IntStream.range(0, tokens.size())
        .filter(placed)
        .mapToObj(tokens::name)
        .filter(name -> !name.isEmpty())
        .toList();
  }

  private Optional<String> after(String prefix) {
    return reason.startsWith(prefix)
        ? Optional.of(reason.substring(prefix.length()))
        : Optional.empty();
  }

  private Finding at(int token, Message message, String... arguments) {
    return Finding.of(message, statement, tokens.offset(token), arguments);
  }
}
