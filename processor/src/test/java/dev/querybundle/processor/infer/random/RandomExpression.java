package dev.querybundle.processor.infer.random;

import dev.querybundle.Dialect;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Draws expressions from forms.txt. There {@code {i}} is an operand of the sort with that letter,
 * {@code {*}} one of a sort that the form shares, {@code {=}} the same such operand each time, and
 * {@code {q}} a query of one such column.
 */
final class RandomExpression {
  private static final Pattern HOLE = Pattern.compile("(?<!')\\{([a-z*=])}");
  private static final Map<String, List<String>> FORMS = read();

  private final Dice dice;
  private final RandomQuery queries;
  private final List<Table.Column> columns;
  private final int subqueryDepth;

  /** What aggregates are drawn over, in a query that has them. */
  private @Nullable RandomExpression input;

  private boolean windows;

  RandomExpression(Dice dice, RandomQuery queries, List<Table.Column> columns, int subqueryDepth) {
    this.dice = dice;
    this.queries = queries;
    this.columns = columns;
    this.subqueryDepth = subqueryDepth;
  }

  /** The expressions that can follow a GROUP BY of these keys. */
  RandomExpression grouped(List<Table.Column> keys) {
    RandomExpression grouped = new RandomExpression(dice, queries, keys, subqueryDepth);
    grouped.input = this;
    return grouped;
  }

  RandomExpression withWindows() {
    RandomExpression copy = new RandomExpression(dice, queries, columns, subqueryDepth);
    copy.input = input;
    copy.windows = true;
    return copy;
  }

  String draw(Sort sort, int depth) {
    if (depth == 0 || dice.chance(20)) {
      return leaf(sort);
    }
    List<String> own = forms(String.valueOf(sort.letter));
    boolean generic = own.isEmpty() || dice.chance(sort == Sort.BOOLEAN ? 10 : 35);
    String form = dice.pick(generic ? forms("*") : own);
    if (form.contains("{q}") && subqueryDepth == 0) {
      return leaf(sort);
    }
    return fill(form, generic ? sort : usualSort(), depth - 1);
  }

  /** Mostly the sort of a column that is at hand. */
  Sort usualSort() {
    return columns.isEmpty() || dice.chance(15) ? Sort.draw(dice) : dice.pick(columns).sort();
  }

  private String fill(String form, Sort shared, int depth) {
    String repeated = form.contains("{=}") ? draw(shared, depth) : "";
    return HOLE.matcher(form)
        .replaceAll(
            hole ->
                Matcher.quoteReplacement(
                    switch (hole.group(1)) {
                      case "=" -> repeated;
                      case "*" -> draw(shared, depth);
                      case "q" -> queries.subquery(subqueryDepth - 1, columns, shared);
                      default -> draw(Sort.of(hole.group(1).charAt(0)), depth);
                    }));
  }

  private String leaf(Sort sort) {
    List<String> aggregates = forms("aggregate " + sort.letter);
    if (windows && dice.chance(35)) {
      RandomExpression plain = new RandomExpression(dice, queries, columns, 0);
      plain.input = input;
      return plain.window(sort, aggregates);
    }
    if (input != null && !aggregates.isEmpty() && dice.chance(65)) {
      return input.fill(dice.pick(aggregates), input.usualSort(), dice.below(2)) + input.filter();
    }
    List<Table.Column> fitting = columns.stream().filter(c -> c.sort() == sort).toList();
    if (!fitting.isEmpty() && dice.chance(85)) {
      return dice.pick(fitting).sql();
    }
    if (dice.chance(6)) {
      return dice.postgres() ? "CAST(NULL AS " + sort.declared(dice) + ")" : "NULL";
    }
    return dice.chance(25) ? queries.parameter(sort) : sort.literal(dice);
  }

  private String filter() {
    return dice.maybe(15, () -> " FILTER (WHERE " + draw(Sort.BOOLEAN, 1) + ")");
  }

  private String window(Sort sort, List<String> aggregates) {
    List<String> choices = new ArrayList<>(forms("window *"));
    choices.addAll(forms("window " + sort.letter));
    aggregates.stream().filter(form -> !form.contains("DISTINCT")).forEach(choices::add);
    String form = dice.pick(choices);
    String frame =
        dice.pick(
            "",
            "",
            "",
            " ROWS 1 PRECEDING",
            " ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING",
            " ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING",
            " RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING EXCLUDE TIES",
            " GROUPS 1 PRECEDING EXCLUDE GROUP");
    return fill(form, sort, 1)
        + (aggregates.contains(form) ? filter() : "")
        + " OVER ("
        + dice.maybe(40, () -> "PARTITION BY " + draw(Sort.INTEGER, 0) + " ")
        + ("ORDER BY 0 + " + draw(Sort.INTEGER, 0) + frame + ")");
  }

  private List<String> forms(String key) {
    return FORMS.getOrDefault(dice.dialect().key() + " " + key, List.of());
  }

  private static Map<String, List<String>> read() {
    Map<String, List<String>> forms = new HashMap<>();
    try (InputStream in = RandomExpression.class.getResourceAsStream("forms.txt")) {
      for (String line : new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList()) {
        String[] parts = line.split(": ", 2);
        for (Dialect dialect : Dialect.values()) {
          String key = parts[0].replaceFirst("^both", dialect.key());
          if (key.startsWith(dialect.key())) {
            forms
                .computeIfAbsent(key, unused -> new ArrayList<>())
                .addAll(List.of(parts[1].split(" ; ", -1)));
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return forms;
  }
}
