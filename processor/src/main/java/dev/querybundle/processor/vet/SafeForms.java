package dev.querybundle.processor.vet;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.engine.postgres.BlockingStatement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Says how to write a statement that was seen to block. Its words choose only the advice. */
final class SafeForms {
  private static final String VALIDATE_LATER = "then VALIDATE CONSTRAINT in a later migration";
  private static final String IN_BATCHES = "fill it in batches in a later migration";

  private SafeForms() {}

  static String of(BlockingStatement statement) {
    Tokens sql = Tokens.of(statement.sql(), Dialect.POSTGRESQL);
    if (sql.startWith("CREATE", "INDEX") || sql.startWith("CREATE", "UNIQUE", "INDEX")) {
      return statement.partition() && !names(sql, statement.table())
          ? "create the index ON ONLY the parent, build each partition's CONCURRENTLY, and ATTACH those"
          : "begin it with " + sql.heading(sql.find("INDEX") + 1) + " CONCURRENTLY";
    }
    if (sql.startWith("REINDEX")) {
      return "write REINDEX with CONCURRENTLY";
    }
    if (sql.startWith("REFRESH") && !sql.contain("CONCURRENTLY")) {
      return "give the view a unique index, and write REFRESH MATERIALIZED VIEW CONCURRENTLY";
    }
    if (sql.startWith("VACUUM|CLUSTER")) {
      return "use a plain VACUUM, or do this while the application is stopped";
    }
    if (sql.startWith("ALTER", "DOMAIN")) {
      return "PostgreSQL checks a domain under this lock, so give each table a CHECK that is NOT VALID, "
          + VALIDATE_LATER;
    }
    if (sql.startWith("CREATE") && sql.find("PARTITION", "OF") >= 0) {
      return "first give the default partition a CHECK that excludes the new one's rows, NOT VALID, "
          + VALIDATE_LATER;
    }
    List<String> forms = sql.startWith("ALTER", "TABLE") ? ofAlterTable(sql, statement) : List.of();
    if (!forms.isEmpty()) {
      return String.join("; and ", forms);
    }
    return statement.lock().takenAt().equals(statement.place())
        ? "split it, so that the scan or rewrite is in a later migration than what takes the lock"
        : "move it to a later migration, since a lock is held until its transaction ends";
  }

  private static boolean names(Tokens createIndex, String table) {
    return createIndex
        .bareName(createIndex.find("ON") + 1)
        .equals(Tokens.of(table, Dialect.POSTGRESQL).bareName(0));
  }

  private static List<String> ofAlterTable(Tokens sql, BlockingStatement statement) {
    List<String> forms = new ArrayList<>();
    if (changesType(sql)) {
      forms.add("add a new column of that type, " + IN_BATCHES + ", and switch to it");
    } else if (statement.rewrites()) {
      forms.add(
          sql.find("ADD") >= 0
              ? "add a plain new column with no default or a constant one, SET DEFAULT for new rows, and "
                  + IN_BATCHES
              : "copy the rows to a new table in batches, and switch to it");
    }
    if (sql.find("UNIQUE") >= 0 || sql.find("PRIMARY", "KEY") >= 0) {
      forms.add(
          sql.find("USING", "INDEX") >= 0
              ? "first make the key's columns NOT NULL, by way of a validated CHECK"
              : "CREATE UNIQUE INDEX CONCURRENTLY, then ADD CONSTRAINT ... USING INDEX");
    }
    if ((sql.find("CHECK") >= 0 || sql.find("REFERENCES") >= 0) && sql.find("NOT", "VALID") < 0) {
      forms.add("ADD CONSTRAINT ... NOT VALID, " + VALIDATE_LATER);
    }
    int notNull = sql.find("SET", "NOT", "NULL");
    if (notNull >= 0) {
      forms.add(
          "first ADD CONSTRAINT ... CHECK (%s IS NOT NULL) NOT VALID, %s, and only then SET NOT NULL"
              .formatted(sql.get(notNull - 1).text(), VALIDATE_LATER));
    } else if (forms.isEmpty() && sql.find("NOT", "NULL") >= 0 && sql.find("DEFAULT") < 0) {
      forms.add(
          "give the column a constant DEFAULT, without which it fails if the table has a row");
    }
    if (sql.find("ATTACH", "PARTITION") >= 0) {
      forms.add(
          "first give the attached table a CHECK of its bounds, and any default partition one that excludes them, NOT VALID, "
              + VALIDATE_LATER);
    }
    if (sql.find("EXCLUDE") >= 0) {
      forms.add("PostgreSQL cannot build this constraint concurrently, so choose a quiet time");
    }
    return forms;
  }

  /** A column may itself be named "type". */
  private static boolean changesType(Tokens sql) {
    return IntStream.range(1, sql.size())
        .filter(i -> sql.at(i, "ALTER"))
        .map(i -> sql.skip(sql.skip(i + 1, "COLUMN") + 1, "SET", "DATA"))
        .anyMatch(i -> sql.at(i, "TYPE"));
  }
}
