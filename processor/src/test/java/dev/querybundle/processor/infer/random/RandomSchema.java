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

  /** INSERT statements for one set of data, in which some tables are empty. */
  List<String> rows(Dice data, Habit habit) {
    List<String> inserts = new ArrayList<>();
    for (Table table : tables) {
      int first = data.below(4) - 1;
      int count = data.chance(12) ? 0 : 1 + data.below(5);
      for (int id = first; id < first + count; id++) {
        StringJoiner values =
            new StringJoiner(", ", "INSERT INTO " + table.sql() + " VALUES (", ")");
        for (Table.Column column : table.columns()) {
          if (!required.contains(table.sql() + "." + column.sql()) && habit.drawsNull()) {
            values.add("NULL");
          } else if (column.sql().equals("id")) {
            values.add(Integer.toString(id));
          } else {
            values.add(column.sort().literal(data, habit.stored(column.sort())));
          }
        }
        inserts.add(values.toString());
      }
    }
    return inserts;
  }
}
