package dev.querybundle.processor.infer.random;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Draws tables whose keys are often not what they seem, and rows that show it. Each has the numbers
 * n1 and n2 and the texts s1 and s2.
 */
final class KeyedSchema {
  static final List<String> TABLES = List.of("t0", "t1", "t2", "t3");
  static final List<String> COLUMNS = List.of("n1", "n2", "s1", "s2");

  private static final String POSTGRES_PRELUDE =
      """
      CREATE EXTENSION citext;
      CREATE COLLATION anycase (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
      CREATE FUNCTION skip() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN RETURN CASE WHEN new.n1 = 2 THEN NULL ELSE new END; END'
      """;

  final List<String> statements = new ArrayList<>();
  private final List<String> filled = new ArrayList<>(TABLES);
  private final Dice dice;

  KeyedSchema(Dice dice) {
    this.dice = dice;
    if (dice.postgres()) {
      statements.add(POSTGRES_PRELUDE);
    }
    for (String table : TABLES) {
      if (dice.postgres()) {
        postgres(table);
      } else {
        sqlite(table);
      }
    }
    statements.add(
        "CREATE VIEW v AS SELECT a.n1, b.n2, a.s1, b.s2 FROM t0 a LEFT JOIN t1 b ON b.n1 = a.n2");
  }

  /** Few values, which one comparison or another takes for the same. */
  static String value(Dice dice, String column) {
    if (column.startsWith("s")) {
      return dice.pick("'a'", "'a'", "'A'", "'a '", "'1'", "'01'");
    }
    return dice.postgres()
        ? dice.pick("1", "1", "2", "9007199254740992", "9007199254740993")
        : dice.pick("1", "1", "2", "'1'", "'01'");
  }

  /** INSERT statements, many of which a key refuses. */
  List<String> rows(int each) {
    List<String> inserts = new ArrayList<>();
    for (String table : filled) {
      for (int i = 0; i < each; i++) {
        inserts.add(
            COLUMNS.stream()
                .map(column -> dice.chance(10) ? "NULL" : value(dice, column))
                .collect(Collectors.joining(", ", "INSERT INTO " + table + " VALUES (", ")")));
      }
    }
    return inserts;
  }

  private void sqlite(String table) {
    String key = dice.pick("", "", "", " PRIMARY KEY", " UNIQUE ON CONFLICT IGNORE");
    create(
        table,
        () -> dice.pick("INTEGER", "INTEGER", "REAL", "", "TEXT"),
        key,
        () -> "TEXT" + dice.pick("", "", " COLLATE NOCASE", " COLLATE RTRIM"),
        "");
    indexes(table, " COLLATE NOCASE", " COLLATE BINARY", " COLLATE BINARY");
    if (dice.chance(25)) {
      statements.add(
          "CREATE TRIGGER %s_skip %s ON %1$s WHEN new.n1 = 2 BEGIN SELECT RAISE(IGNORE); END"
              .formatted(table, dice.pick("BEFORE ", "AFTER ") + dice.pick("INSERT", "UPDATE")));
    }
  }

  private void postgres(String table) {
    boolean parted = dice.chance(15);
    String key =
        parted ? "" : dice.pick("", "", " PRIMARY KEY", " UNIQUE DEFERRABLE INITIALLY DEFERRED");
    create(
        table,
        () -> dice.pick("bigint", "bigint", "numeric", "float8"),
        key,
        () -> dice.pick("text", "text", "varchar", "char(2)", "citext", "text COLLATE anycase"),
        parted ? " PARTITION BY LIST (n1)" : "");
    if (parted) {
      statements.add("CREATE TABLE %s_rest PARTITION OF %1$s DEFAULT".formatted(table));
      // With ONLY, the index stays invalid.
      statements.add("CREATE UNIQUE INDEX ON " + dice.pick("", "ONLY ") + table + " (n1)");
      return;
    }
    indexes(table, " COLLATE \"C\"", " COLLATE anycase", " text_ops");
    switch (dice.below(8)) {
      case 0 -> {
        statements.add("CREATE TABLE %s_child () INHERITS (%1$s)".formatted(table));
        filled.add(table + "_child");
      }
      case 1 ->
          statements.add(
              "CREATE TRIGGER skip BEFORE %s ON %s FOR EACH ROW EXECUTE FUNCTION skip()"
                  .formatted(dice.pick("INSERT", "UPDATE"), table));
      case 2 -> {
        statements.add("CREATE TABLE %s_log AS SELECT generate_series(1, 2) AS n".formatted(table));
        statements.add(
            "CREATE RULE r AS ON UPDATE TO %s DO INSTEAD UPDATE %1$s_log SET n = 0"
                .formatted(table));
      }
      default -> {}
    }
  }

  private void create(
      String table, Supplier<String> number, String key, Supplier<String> text, String rest) {
    statements.add(
        "CREATE TABLE %s (n1 %s%s, n2 %s, s1 %s, s2 %s)%s"
            .formatted(table, number.get(), key, number.get(), text.get(), text.get(), rest));
  }

  private void indexes(String table, String... textOptions) {
    boolean padded = statements.get(statements.size() - 1).contains("s1 char");
    for (int i = 1 + dice.below(2); i > 0; i--) {
      String terms =
          dice.pick(
              "(n1)",
              "(s1)",
              "(s1)",
              "(n2, s2)",
              "(n1) WHERE n2 = 1",
              "(n2, lower(s2))",
              "(s1" + (padded ? "" : dice.pick(textOptions)) + ")",
              "(s1" + (padded ? "" : dice.pick(textOptions)) + ")");
      statements.add("CREATE UNIQUE INDEX %s_%d ON %s %s".formatted(table, i, table, terms));
    }
  }
}
