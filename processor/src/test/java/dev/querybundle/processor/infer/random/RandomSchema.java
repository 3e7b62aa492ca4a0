package dev.querybundle.processor.infer.random;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;

/** Draws tables and views, and rows for them. Every table has the columns id and k to join on. */
final class RandomSchema {
  final List<Table> tables = new ArrayList<>();
  final List<Table> readable = new ArrayList<>();
  final List<String> statements = new ArrayList<>();

  private final Dice dice;
  private final Set<String> required = new HashSet<>();

  RandomSchema(Dice dice) {
    this.dice = dice;
    for (int i = 0; i < 4; i++) {
      table("t" + i);
    }
    readable.addAll(tables);
  }

  private void table(String name) {
    List<Table.Column> columns = new ArrayList<>(List.of(new Table.Column("id", Sort.INTEGER)));
    StringJoiner text = new StringJoiner(", ", "CREATE TABLE " + name + " (", ")");
    String key =
        dice.postgres()
            ? "INTEGER PRIMARY KEY"
            : dice.pick(
                "INTEGER PRIMARY KEY", "INTEGER PRIMARY KEY DESC", "INT NOT NULL PRIMARY KEY");
    text.add("id " + key);
    if (!key.endsWith("DESC")) {
      required.add(name + ".id");
    }
    for (int i = 0; i < 8; i++) {
      Table.Column column =
          i == 0
              ? new Table.Column("k", Sort.INTEGER)
              : new Table.Column(name + "_" + i, Sort.draw(dice));
      boolean notNull = dice.chance(55);
      if (notNull) {
        required.add(name + "." + column.sql());
      }
      columns.add(column);
      text.add(column.sql() + " " + column.sort().declared(dice) + (notNull ? " NOT NULL" : ""));
    }
    statements.add(text.toString());
    tables.add(new Table(name, columns));
  }

  /** Adds a view, if the database takes it. */
  void view(Predicate<String> accepts) {
    Table query = new RandomQuery(dice, this, false).query(2, List.of(), null);
    String name = "v" + readable.size();
    String creation = "CREATE VIEW " + name + " AS " + query.sql();
    if (accepts.test(creation)) {
      statements.add(creation);
      readable.add(new Table(name, query.columns()));
    }
  }

  /** INSERT statements for one set of data; the first set is empty, and each has its own habits. */
  List<String> rows(int set) {
    List<String> inserts = new ArrayList<>();
    int nulls = List.of(30, 100, 0, 50, 15).get(set % 5);
    for (Table table : tables) {
      int count = set == 0 || (set > 2 && dice.chance(15)) ? 0 : 1 + dice.below(4);
      int first = dice.below(3);
      for (int id = first; id < first + count; id++) {
        StringJoiner values =
            new StringJoiner(", ", "INSERT INTO " + table.sql() + " VALUES (", ")");
        for (Table.Column column : table.columns()) {
          boolean isNull =
              !required.contains(table.sql() + "." + column.sql()) && dice.chance(nulls);
          values.add(
              isNull
                  ? "NULL"
                  : column.sql().equals("id")
                      ? Integer.toString(id)
                      : column.sort().stored(dice, set % 3 == 0 && dice.chance(60)));
        }
        inserts.add(values.toString());
      }
    }
    return inserts;
  }
}
