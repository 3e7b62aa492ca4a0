package dev.querybundle.processor.infer.random;

import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.infer.random.Table.Column;
import dev.querybundle.spi.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Draws one statement. Most are valid, but only the database can tell. */
final class RandomQuery {
  final List<Probe.Input> parameters = new ArrayList<>();
  final List<Sort> parameterSorts = new ArrayList<>();

  private final Dice dice;
  private final RandomSchema schema;
  private final boolean takesParameters;
  private final List<Table> readable;
  private int names;

  RandomQuery(Dice dice, RandomSchema schema, boolean takesParameters) {
    this.dice = dice;
    this.schema = schema;
    this.takesParameters = takesParameters;
    this.readable = new ArrayList<>(schema.readable);
  }

  String statement() {
    String with = dice.maybe(20, this::with);
    return with
        + (dice.chance(10) ? write() : dice.chance(10) ? star() : query(2, List.of(), null).sql());
  }

  String parameter(Sort sort) {
    if (!takesParameters || sort == Sort.ARRAY) {
      return sort.literal(dice);
    }
    Kind declared = dice.postgres() || dice.chance(50) ? sort.kind : null;
    parameters.add(new Probe.Input("p" + parameters.size(), declared, dice.chance(40), false));
    parameterSorts.add(sort);
    String name = "$" + parameters.size();
    return dice.postgres() ? "CAST(" + name + " AS " + sort.declared(dice) + ")" : name;
  }

  String subquery(int depth, List<Column> outer, Sort sort) {
    return query(depth, dice.chance(60) ? outer : List.of(), List.of(sort)).sql();
  }

  /** A query whose columns are c0, c1 and so on, of the given sorts or of any. */
  Table query(int depth, List<Column> outer, @Nullable List<Sort> sorts) {
    Table first = select(depth, outer, sorts);
    StringBuilder sql = new StringBuilder(first.sql());
    while (depth > 0 && dice.chance(12)) {
      sql.append(dice.pick(" UNION ", " UNION ALL ", " UNION ALL ", " INTERSECT ", " EXCEPT "));
      sql.append(select(depth - 1, outer, first.sorts()).sql());
    }
    return new Table(sql.toString(), first.columns());
  }

  private Table select(int depth, List<Column> outer, @Nullable List<Sort> sorts) {
    Table from = dice.chance(4) ? new Table("", List.of()) : from(depth, outer);
    List<Column> visible = new ArrayList<>(from.columns());
    outer.stream().filter(column -> dice.chance(40)).forEach(visible::add);
    RandomExpression rows = new RandomExpression(dice, this, focus(visible), depth);
    String clauses = (from.sql().isEmpty() ? "" : " FROM " + from.sql()) + where(rows, 45);
    RandomExpression results = rows;
    if (!from.columns().isEmpty() && dice.chance(28)) {
      List<Column> keys = new ArrayList<>();
      while (keys.size() < 3 && dice.chance(55)) {
        Column key = dice.pick(from.columns());
        keys.add(
            dice.chance(80)
                ? key
                : new Column(
                    "coalesce(" + key.sql() + ", " + key.sort().literal(dice) + ")", key.sort()));
      }
      clauses += groupBy(keys);
      results = rows.grouped(dice.postgres() || dice.chance(60) ? keys : focus(visible));
      RandomExpression groups = results;
      clauses += dice.maybe(20, () -> " HAVING " + groups.draw(Sort.BOOLEAN, 1));
    }
    results = dice.chance(15) ? results.withWindows() : results;
    List<Column> columns = new ArrayList<>();
    StringJoiner list =
        new StringJoiner(", ", dice.chance(8) ? "SELECT DISTINCT " : "SELECT ", clauses);
    for (int i = 0, count = sorts == null ? 2 + dice.below(4) : sorts.size(); i < count; i++) {
      Sort sort = sorts == null ? results.usualSort() : sorts.get(i);
      list.add(results.draw(sort, dice.below(3)) + " AS c" + i);
      columns.add(new Column("c" + i, sort));
    }
    return new Table(list.toString(), columns);
  }

  /** A few of the columns, so that conditions and results often speak of the same ones. */
  private List<Column> focus(List<Column> columns) {
    List<Column> shuffled = new ArrayList<>(columns);
    Collections.shuffle(shuffled, dice.random());
    return shuffled.subList(0, Math.min(shuffled.size(), 3 + dice.below(6)));
  }

  private String where(RandomExpression rows, int percent) {
    return dice.maybe(percent, () -> " WHERE " + rows.draw(Sort.BOOLEAN, 1 + dice.below(2)));
  }

  private String groupBy(List<Column> keys) {
    if (keys.isEmpty()) {
      return "";
    }
    String terms = keys.stream().map(Column::sql).collect(Collectors.joining(", "));
    String form =
        dice.postgres() && dice.chance(35)
            ? dice.pick(
                "ROLLUP (%s)", "CUBE (%s)", "GROUPING SETS (%s)", "GROUPING SETS ((%s), ())")
            : "%s";
    return " GROUP BY " + form.formatted(terms);
  }

  private Table from(int depth, List<Column> outer) {
    Table joined = source(depth, outer, List.of());
    for (int i = 0; i < 2 && dice.chance(40); i++) {
      String kind =
          dice.pick(" JOIN ", " LEFT JOIN ", " LEFT JOIN ", " RIGHT JOIN ", " FULL JOIN ", ", ");
      boolean lateral = !kind.contains("RIGHT") && !kind.contains("FULL");
      Table right =
          dice.chance(8)
              ? nested(depth, outer)
              : source(depth, outer, lateral ? joined.columns() : List.of());
      List<Column> columns = new ArrayList<>(joined.columns());
      columns.addAll(right.columns());
      String on = "";
      if (i == 0 && !kind.equals(", ") && joinable(joined) && joinable(right) && dice.chance(25)) {
        String shared = dice.pick("id", "k");
        on = " USING (" + shared + ")";
        columns.add(new Column(shared, Sort.INTEGER));
      } else if (!kind.equals(", ")) {
        RandomExpression both = new RandomExpression(dice, this, focus(columns), 0);
        on =
            " ON "
                + (lateral && dice.chance(10) ? "true" : key(joined) + " = " + key(right))
                + dice.maybe(25, () -> " AND " + both.draw(Sort.BOOLEAN, 1));
      }
      joined = new Table(joined.sql() + kind + right.sql() + on, columns);
    }
    return joined;
  }

  private Table nested(int depth, List<Column> outer) {
    Table left = source(Math.max(0, depth - 1), outer, List.of());
    Table right = source(0, outer, List.of());
    String on =
        joinable(left) && joinable(right) && dice.chance(30)
            ? " USING (k)"
            : " ON " + key(left) + " = " + key(right);
    List<Column> columns = new ArrayList<>(left.columns());
    columns.addAll(right.columns());
    return new Table(
        "("
            + left.sql()
            + dice.pick(" JOIN ", " LEFT JOIN ", " FULL JOIN ")
            + right.sql()
            + on
            + ")",
        columns);
  }

  private static boolean joinable(Table table) {
    return table.columns().stream().filter(column -> column.sql().endsWith(".k")).count() == 1;
  }

  private String key(Table table) {
    List<Column> integers = table.columns().stream().filter(c -> c.sort() == Sort.INTEGER).toList();
    return integers.isEmpty() ? "1" : dice.pick(integers).sql();
  }

  private Table source(int depth, List<Column> outer, List<Column> left) {
    String alias = "a" + names++;
    Table table = dice.pick(readable);
    if (depth > 0 && dice.chance(22)) {
      boolean lateral = dice.postgres() && !left.isEmpty() && dice.chance(50);
      Table query = query(depth - 1, lateral ? left : outer, null);
      String limit = dice.maybe(15, () -> dice.pick(" LIMIT 1", " LIMIT 2 OFFSET 1"));
      table = new Table((lateral ? "LATERAL (" : "(") + query.sql() + limit + ")", query.columns());
    } else if (dice.chance(4)) {
      RandomExpression constants = new RandomExpression(dice, this, List.of(), 0);
      String rows =
          "(VALUES ("
              + constants.draw(Sort.INTEGER, 1)
              + "), ("
              + constants.draw(Sort.INTEGER, 0)
              + "))";
      table = new Table(rows, List.of(new Column("column1", Sort.INTEGER)));
    } else if (dice.chance(3)) {
      table =
          dice.postgres()
              ? new Table(
                  dice.pick("generate_series(1, 2)", "unnest(ARRAY[1, NULL])"),
                  List.of(new Column(alias, Sort.INTEGER)))
              : new Table(
                  "json_tree('[1, null]')",
                  List.of(new Column("parent", Sort.INTEGER), new Column("type", Sort.STRING)));
    }
    return new Table(table.sql() + " " + alias, table.under(alias));
  }

  private String with() {
    Table base = query(1, List.of(), null);
    if (dice.chance(60)) {
      readable.addAll(Collections.nCopies(4, new Table("w", base.columns())));
      return "WITH w AS (" + base.sql() + ") ";
    }
    RandomExpression previous = new RandomExpression(dice, this, base.under("w"), 0);
    String step =
        base.sorts().stream().map(sort -> previous.draw(sort, 1)).collect(Collectors.joining(", "));
    readable.addAll(Collections.nCopies(6, new Table("w", base.columns())));
    return "WITH RECURSIVE w AS (SELECT *, 0 AS n FROM (%s) b UNION ALL SELECT %s, n + 1 FROM w WHERE n < 3) "
        .formatted(base.sql(), step);
  }

  private String star() {
    if (dice.chance(10)) {
      return "SELECT * FROM t0 NATURAL "
          + dice.pick("", "LEFT ", "RIGHT ", "FULL ")
          + "JOIN t"
          + (1 + dice.below(3));
    }
    Table from = from(1, List.of());
    String qualified = dice.pick(from.columns()).sql().replaceFirst("\\w+$", "*");
    return "SELECT "
        + (dice.chance(70) ? "*" : qualified)
        + " FROM "
        + from.sql()
        + where(new RandomExpression(dice, this, focus(from.columns()), 1), 50);
  }

  private String write() {
    Table table = dice.pick(schema.tables);
    List<Column> columns = focus(table.under(table.sql()));
    RandomExpression rows = new RandomExpression(dice, this, columns, 1);
    RandomExpression constants = new RandomExpression(dice, this, List.of(), 0);
    Column target = dice.pick(columns);
    Supplier<String> set =
        () ->
            " SET " + target.sql().replaceFirst(".*\\.", "") + " = " + rows.draw(target.sort(), 1);
    String write =
        switch (dice.below(3)) {
          case 0 -> "DELETE FROM " + table.sql() + where(rows, 80);
          case 1 -> "UPDATE " + table.sql() + set.get() + where(rows, 70);
          default ->
              table.sorts().stream()
                      .map(sort -> constants.draw(sort, 0))
                      .collect(
                          Collectors.joining(", ", "INSERT INTO " + table.sql() + " VALUES (", ")"))
                  + dice.maybe(
                      60,
                      () ->
                          " ON CONFLICT (id) DO "
                              + (dice.chance(30) ? "NOTHING" : "UPDATE" + set.get()));
        };
    return write
        + " RETURNING "
        + (dice.chance(50) ? "*" : target.sql() + ", " + rows.draw(rows.usualSort(), 2) + " AS c");
  }
}
