package dev.querybundle.processor.diff;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.processor.diff.plan.DdlScript;
import dev.querybundle.processor.diff.plan.Decisions;
import dev.querybundle.processor.diff.plan.DiffRefusal;
import dev.querybundle.processor.diff.plan.Intent;
import dev.querybundle.processor.diff.plan.Renames;
import dev.querybundle.processor.diff.plan.SchemaState;
import dev.querybundle.processor.diff.postgres.PostgresSchema;
import dev.querybundle.processor.diff.sqlite.SqliteSchema;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Writes the migration between two schemas, and proves it by running it. */
public final class SchemaDiff {
  private final OneOffSql scratch;
  private final Dialect dialect;

  private SchemaDiff(OneOffSql scratch, Dialect dialect) {
    this.scratch = scratch;
    this.dialect = dialect;
  }

  /** Reads the schema of a database. */
  public static SchemaState read(Connection database, Dialect dialect) throws SQLException {
    return switch (dialect) {
      case SQLITE -> SqliteSchema.read(new OneOffSql(database));
      case POSTGRESQL -> PostgresSchema.read(new OneOffSql(database));
    };
  }

  /**
   * Takes a scratch database to the wanted schema and back, and returns the scripts that did it.
   *
   * @param scratch holds the current schema, in autocommit mode
   * @throws DiffRefusal if the author has more to state, or a script fails
   */
  public static DerivedMigration between(
      Connection scratch, SchemaState wanted, Dialect dialect, Intent intent) throws SQLException {
    return new SchemaDiff(new OneOffSql(scratch), dialect).to(wanted, intent);
  }

  private DerivedMigration to(SchemaState wanted, Intent intent) throws SQLException {
    SchemaState original = read(scratch.connection(), dialect);
    List<String> settings =
        switch (dialect) {
          case SQLITE -> List.of("PRAGMA foreign_keys = OFF", "PRAGMA legacy_alter_table = OFF");
          case POSTGRESQL -> List.of();
        };
    for (String setting : settings) {
      scratch.execute(setting);
    }
    Renames renames = Renames.resolve(intent.renames(), original, wanted);
    DdlScript forward = new DdlScript(scratch, dialect);
    Leg up = travel(wanted, forward, new Decisions(intent, renames, wanted, forward));
    boolean unchanged =
        up.left().isEmpty()
            && intent.renames().isEmpty()
            && intent.conversions().isEmpty()
            && read(scratch.connection(), dialect).definitions().equals(original.definitions());
    DdlScript back = new DdlScript(scratch, dialect);
    Leg down = travel(original, back, up.decisions().reversed(original, back));
    List<String> unused = up.decisions().unused(down.decisions());
    return unchanged
        ? new DerivedMigration("", "", forward.warnings(), List.of(), unused)
        : new DerivedMigration(forward.text(), back.text(), forward.warnings(), List.of(), unused)
            .leaving(up.left(), down.left());
  }

  /** One direction, and the differences that it left. */
  private record Leg(Decisions decisions, List<String> left) {}

  private Leg travel(SchemaState target, DdlScript script, Decisions decisions)
      throws SQLException {
    boolean reverting = decisions.isReverting();
    SchemaState start = read(scratch.connection(), dialect);
    // One transaction, as in a migrator: PostgreSQL refuses a new enum label's use within it.
    scratch.execute("BEGIN");
    try {
      OptionalLong orphans = reverting ? OptionalLong.empty() : orphansIfCountable();
      decisions.rename(start);
      if (!script.text().isEmpty()) {
        // So that a failure's remedy compares each object with its namesake.
        start = read(scratch.connection(), dialect);
      }
      target.reach(script, decisions);
      if (orphans.isPresent() && orphans() > orphans.getAsLong()) {
        throw new SQLException("rows that the migrations insert would break a foreign key");
      }
      scratch.execute("COMMIT");
    } catch (SQLException e) {
      decisions.requireAnswers();
      throw new DiffRefusal(
          "the %s script fails on a scratch database:\n%s\n%s"
              .formatted(reverting ? "down" : "up", e.getMessage(), remedy(start, target)));
    }
    decisions.requireAnswers();
    return new Leg(decisions, differences(read(scratch.connection(), dialect), target, script));
  }

  private static String remedy(SchemaState start, SchemaState target) {
    List<String> byHand = new ArrayList<>();
    onlyIn(target, start).forEach(object -> byHand.add("create " + object));
    Map<String, String> before = start.unchangeable();
    target
        .unchangeable()
        .forEach(
            (object, text) -> {
              if (!text.equals(before.getOrDefault(object, text))) {
                byHand.add("change " + object);
              }
            });
    onlyIn(start, target).forEach(object -> byHand.add("drop " + object));
    return byHand.isEmpty()
        ? "If rows are the cause, --fill and --convert give them values. Else make the change in"
            + " smaller steps, or write it by hand."
        : "A diff cannot write these, so put them in a migration of their own first: "
            + String.join(", ", byHand);
  }

  /** The objects that a diff cannot write, and that just the first schema has. */
  private static Stream<String> onlyIn(SchemaState schema, SchemaState other) {
    return schema.inexpressible().stream().filter(Predicate.not(other.inexpressible()::contains));
  }

  private static List<String> differences(
      SchemaState reached, SchemaState target, DdlScript script) {
    Map<String, String> surplus = new LinkedHashMap<>(reached.definitions());
    List<String> differences = new ArrayList<>();
    target
        .definitions()
        .forEach(
            (object, definition) -> {
              String found = surplus.remove(object);
              if (found == null) {
                differences.add("create " + object);
              } else if (!found.equals(definition) && !script.hasCopied(object)) {
                differences.add("change " + object);
              }
            });
    surplus.keySet().forEach(object -> differences.add("drop " + object));
    return differences;
  }

  /** SQLite cannot count them while a key's parent columns have no unique index. */
  private OptionalLong orphansIfCountable() {
    try {
      return OptionalLong.of(orphans());
    } catch (SQLException mismatch) {
      return OptionalLong.empty();
    }
  }

  /** PostgreSQL checks a foreign key when it is added; SQLite must be asked. */
  private long orphans() throws SQLException {
    return switch (dialect) {
      case SQLITE -> Long.parseLong(scratch.text("SELECT count(*) FROM pragma_foreign_key_check"));
      case POSTGRESQL -> 0;
    };
  }
}
