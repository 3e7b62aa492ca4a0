package dev.querybundle.processor.infer.random;

import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.spi.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Draws one statement on a {@link KeyedSchema} that comes close to giving or affecting one row. */
final class KeyedQuery {
  final List<Probe.Input> parameters = new ArrayList<>();
  final List<String> arguments = new ArrayList<>();

  private final Dice dice;
  private final List<String> readable = new ArrayList<>(KeyedSchema.TABLES);
  private int names;

  KeyedQuery(Dice dice) {
    this.dice = dice;
    readable.add("v");
  }

  String statement() {
    String with = dice.maybe(15, () -> "WITH w AS (" + select(0, List.of()) + ") ");
    if (!with.isEmpty()) {
      readable.addAll(List.of("w", "w", "w"));
    }
    return with + (dice.chance(25) ? write() : select(1, List.of()));
  }

  private String select(int depth, List<String> outer) {
    List<String> aliases = new ArrayList<>();
    String from = from(depth, aliases);
    List<String> visible = new ArrayList<>(aliases);
    visible.addAll(outer);
    String where = dice.maybe(80, () -> " WHERE " + conditions(aliases, visible));
    boolean grouped = dice.chance(20);
    List<String> terms = new ArrayList<>();
    StringJoiner list = new StringJoiner(", ");
    for (String name : KeyedSchema.COLUMNS) {
      String column = column(aliases, name);
      if (grouped && dice.chance(70)) {
        column = "max(" + column + ")";
      } else if (grouped) {
        terms.add(column);
      } else if (name.equals("n2") && dice.chance(8)) {
        column =
            dice.postgres()
                ? "generate_series(1, " + column + "::bigint % 3)"
                : "abs(random() % 3)";
      }
      list.add(column + " AS " + name);
    }
    return "SELECT "
        + list
        + " FROM "
        + from
        + where
        + (terms.isEmpty()
            ? ""
            : (dice.postgres() && dice.chance(10) ? " GROUP BY ROLLUP (%s)" : " GROUP BY %s")
                .formatted(String.join(", ", terms)))
        + dice.maybe(grouped ? 20 : 0, () -> " HAVING count(*) > 1")
        + dice.maybe(
            15,
            () ->
                dice.pick(
                    " LIMIT 1",
                    " LIMIT 2",
                    " LIMIT 1 OFFSET 1",
                    " ORDER BY random() LIMIT 1",
                    dice.postgres() ? " ORDER BY 2 FETCH FIRST ROW WITH TIES" : " LIMIT -1"));
  }

  private String from(int depth, List<String> aliases) {
    StringBuilder from = new StringBuilder(item(depth, aliases));
    for (int i = 0; i < 2 && dice.chance(40); i++) {
      int before = aliases.size();
      from.append(
          dice.pick(
              " JOIN ",
              " JOIN ",
              " JOIN ",
              " LEFT JOIN ",
              " LEFT JOIN ",
              " LEFT JOIN ",
              " RIGHT JOIN ",
              " FULL JOIN "));
      if (dice.chance(10)) {
        from.append("(" + item(0, aliases) + dice.pick(" JOIN ", " LEFT JOIN ") + item(0, aliases));
        List<String> own = aliases.subList(before, aliases.size());
        from.append(" ON " + conditions(own, own) + ")");
      } else {
        from.append(item(depth, aliases));
      }
      from.append(
          aliases.size() == 2 && dice.chance(20)
              ? " USING (" + dice.pick("n1", "s1") + ")"
              : " ON "
                  + conditions(aliases.subList(before, aliases.size()), aliases)
                  + dice.maybe(
                      50, () -> " AND " + conditions(aliases.subList(0, before), aliases)));
    }
    return from.toString();
  }

  private String item(int depth, List<String> aliases) {
    boolean lateral = dice.postgres() && !aliases.isEmpty() && dice.chance(40);
    String item =
        depth > 0 && dice.chance(25)
            ? (lateral ? "LATERAL (" : "(") + select(depth - 1, lateral ? aliases : List.of()) + ")"
            : dice.pick(readable);
    String alias = "a" + names++;
    aliases.add(alias);
    return item + " " + alias;
  }

  private String conditions(List<String> own, List<String> visible) {
    StringBuilder text = new StringBuilder(condition(own, visible));
    while (dice.chance(35)) {
      text.append(dice.chance(92) ? " AND " : " OR ").append(condition(own, visible));
    }
    return text.toString();
  }

  private String condition(List<String> own, List<String> visible) {
    String name = dice.pick("n1", "n1", "n1", "s1", "s1", "s1", "n2", "s2");
    String other =
        visible.size() > 1 && dice.chance(50)
            ? column(
                visible, dice.postgres() || dice.chance(70) ? name : dice.pick(KeyedSchema.COLUMNS))
            : operand(name);
    return dice.pick(own)
        + "."
        + name
        + (dice.chance(90) ? " = " : dice.pick(" IS NOT DISTINCT FROM ", " >= "))
        + other;
  }

  private String operand(String column) {
    String value = dice.chance(5) ? "NULL" : KeyedSchema.value(dice, column);
    boolean text = column.startsWith("s");
    if (dice.chance(40)) {
      Kind declared =
          dice.postgres() && !text && dice.chance(30)
              ? dice.pick(List.of(Kind.FLOAT, Kind.DECIMAL))
              : null;
      parameters.add(
          new Probe.Input("p" + parameters.size(), declared, value.equals("NULL"), false));
      arguments.add(value);
      value = "$" + parameters.size();
    }
    if (dice.chance(65)) {
      return value;
    }
    String form =
        !dice.postgres()
            ? dice.pick(
                "CAST(%s AS INTEGER)",
                "CAST(%s AS TEXT)", "%s COLLATE NOCASE", "lower(%s)", "abs(random() %% 3) + 0 * %s")
            : text
                ? dice.pick(
                    "%s::char(2)", "%s::citext", "%s::text", "%s COLLATE anycase", "lower(%s)")
                : dice.pick("%s::float8", "%s::numeric", "(random() * 2)::int + 0 * %s");
    return form.formatted(value);
  }

  /** Mostly the column of this name, else the other of its type. */
  private String column(List<String> aliases, String name) {
    return dice.pick(aliases)
        + "."
        + (dice.chance(75) ? name : name.charAt(0) + dice.pick("1", "2"));
  }

  private String write() {
    String table = dice.pick(KeyedSchema.TABLES);
    String returning = dice.maybe(40, () -> " RETURNING 1");
    if (dice.chance(40)) {
      String rows =
          dice.chance(30)
              ? "SELECT * FROM (" + select(0, List.of()) + ") r WHERE true"
              : KeyedSchema.COLUMNS.stream()
                  .map(column -> KeyedSchema.value(dice, column))
                  .collect(Collectors.joining(", ", "VALUES (", ")"));
      return "INSERT "
          + dice.maybe(dice.postgres() ? 0 : 30, () -> dice.pick("OR IGNORE ", "OR REPLACE "))
          + "INTO "
          + table
          + " "
          + rows
          + dice.pick(
              "",
              "",
              " ON CONFLICT DO NOTHING",
              " ON CONFLICT (n1) DO UPDATE SET n2 = 2",
              " ON CONFLICT (n1) DO UPDATE SET n2 = 2 WHERE excluded.n2 = 1")
          + returning;
    }
    boolean updates = dice.chance(60);
    List<String> aliases = new ArrayList<>();
    String others =
        dice.maybe(
            updates || dice.postgres() ? 40 : 0,
            () -> (updates ? " FROM " : " USING ") + from(1, aliases));
    aliases.add(table);
    return (updates ? "UPDATE " + table + " SET s2 = NULL" : "DELETE FROM " + table)
        + others
        + " WHERE "
        + conditions(List.of(table), aliases)
        + dice.maybe(others.isEmpty() ? 0 : 70, () -> " AND " + conditions(aliases, aliases))
        + returning;
  }
}
