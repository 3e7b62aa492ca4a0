package dev.querybundle.internal.migration;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.script.Checksum;
import dev.querybundle.internal.script.Placeholders;
import dev.querybundle.internal.script.Script;
import dev.querybundle.internal.script.Sections;
import dev.querybundle.internal.script.StatementKinds;
import dev.querybundle.internal.sql.LineEnds;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.SchemaDefinition;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * The application's migrations as they are on one database, once placeholders have their values.
 */
final class MigrationSet {
  private static final String TIMESTAMP = "flyway:timestamp";

  private final SchemaDefinition schema;
  private final Backend backend;
  private final Placeholders given;
  private final List<Migration> all;
  private final Map<Version, Version> sortKeys = new HashMap<>();
  private final Map<String, Script> scripts = new HashMap<>();
  private final Set<String> passedOver = new HashSet<>();
  private final LocalDateTime now = LocalDateTime.now(ZoneId.systemDefault());

  MigrationSet(SchemaDefinition schema, Placeholders overrides, Backend backend)
      throws SQLException {
    this.schema = schema;
    this.backend = backend;
    this.given = Placeholders.NONE.with(schema.placeholders()).with(overrides);
    this.all = schema.migrations().stream().map(this::withChecksumOfValues).toList();
    boolean reordered = all.stream().anyMatch(each -> !each.rules().sortKey().isEmpty());
    for (Migration each : all) {
      if (reordered && each.role() != Migration.Role.REPEATABLE) {
        String key = each.rules().sortKey();
        sortKeys.put(Version.of(each.version()), Version.of(key.isEmpty() ? each.version() : key));
      }
      if (!isWanted(each)) {
        passedOver.add(HistoryRow.idOf(each));
      }
    }
  }

  /** A repeatable script runs again when a value in it changes. */
  private Migration withChecksumOfValues(Migration m) {
    return m.role() != Migration.Role.REPEATABLE || !m.rules().placeholders()
        ? m
        : new Migration(
            m.role(),
            m.version(),
            m.description(),
            m.script(),
            Checksum.of(given.fill(m.up().get())),
            m.up(),
            m.down(),
            m.transactional(),
            m.rules());
  }

  private boolean isWanted(Migration migration) throws SQLException {
    String condition = migration.rules().condition();
    try {
      return condition.isEmpty() || values(migration).satisfy(condition);
    } catch (IllegalArgumentException e) {
      throw MigrationErrors.refused(
          "the shouldExecute of " + migration.script() + " cannot be evaluated: " + e.getMessage());
    }
  }

  SchemaDefinition schema() {
    return schema;
  }

  List<Migration> all() {
    return all;
  }

  /** Without those whose condition is false, unless the history has them. */
  List<Migration> inForce(List<HistoryRow> history) {
    refuseRenumbered(history);
    Set<String> absent = new HashSet<>(passedOver);
    history.stream()
        .filter(row -> row.state() != HistoryRow.State.REVERTED)
        .map(HistoryRow::id)
        .forEach(absent::remove);
    return absent.isEmpty()
        ? all
        : all.stream().filter(each -> !absent.contains(HistoryRow.idOf(each))).toList();
  }

  /**
   * The ids of the repeatable scripts that hold the time, which is how Flyway is told to run one
   * always.
   */
  Set<String> repeatedAlways() {
    return all.stream()
        .filter(each -> each.role() == Migration.Role.REPEATABLE && each.rules().placeholders())
        .filter(
            each ->
                Placeholders.namesIn(given.fill(each.up().get())).stream()
                    .anyMatch(TIMESTAMP::equalsIgnoreCase))
        .map(HistoryRow::idOf)
        .collect(Collectors.toCollection(HashSet::new));
  }

  /**
   * Scripts that share a version are numbered in their order, so a new one can take another's row.
   */
  private void refuseRenumbered(List<HistoryRow> history) {
    Map<String, String> ids = new HashMap<>();
    all.forEach(each -> ids.put(each.script(), HistoryRow.idOf(each)));
    for (HistoryRow row : history) {
      String id = ids.getOrDefault(row.script(), row.id());
      if (row.state() != HistoryRow.State.REVERTED
          && !row.checksum().isEmpty()
          && id.startsWith("V")
          && !id.equals(row.id())) {
        throw MigrationErrors.renumbered(row.script());
      }
    }
  }

  /** The version by which this one is ordered. */
  Version sortKey(Version version) {
    return sortKeys.isEmpty() || version.parts().isEmpty()
        ? version
        : sortKeys.getOrDefault(version, version.asTimestamp('0'));
  }

  /** A script's text with the values that were given, and not yet the built-in ones. */
  String withGivenValues(Migration migration) {
    String text = migration.up().get();
    return migration.rules().placeholders() ? given.fill(text) : text;
  }

  Placeholders values(Migration migration) throws SQLException {
    Connection connection = backend.session().connection();
    return Placeholders.builtIn(
            migration.script(),
            backend.home(),
            OneOffSql.orEmpty(connection.getMetaData().getUserName()),
            OneOffSql.orEmpty(connection.getCatalog()),
            now,
            System.getProperty("user.dir"))
        .with(given);
  }

  Script up(Migration migration) throws SQLException {
    return script(migration.script(), migration, migration.up(), Sections::up);
  }

  Script down(Migration migration) throws SQLException {
    Supplier<String> down = migration.down();
    if (down == null) {
      throw MigrationErrors.refused(
          migration.script()
              + " has no down script; write one as its folder does, such as down.sql beside up.sql, a U"
              + migration.version()
              + "__ script or a down section");
    }
    String name = migration.script().replaceFirst("(?i)([/.])(up|migration)\\.sql$", "$1down.sql");
    return script(
        name.equals(migration.script()) ? "the undo script of " + name : name,
        migration,
        down,
        Sections::undo);
  }

  /** Split once, since a script keeps what it has learnt from a refusal. */
  private Script script(
      String name,
      Migration migration,
      Supplier<String> source,
      Function<Sections, Sections.Section> direction)
      throws SQLException {
    Script script = scripts.get(name);
    if (script == null) {
      Dialect dialect = schema.dialect();
      Placeholders values =
          migration.rules().placeholders() ? values(migration) : Placeholders.NONE;
      Function<String, Sections.Section> prepare =
          text -> direction.apply(Sections.of(values.fill(text), dialect));
      String saved = source.get();
      Sections.Section section = prepare.apply(LineEnds.settle(saved, dialect));
      String plain =
          saved.indexOf('\r') < 0
              ? section.text()
              : prepare.apply(LineEnds.asLineFeeds(saved)).text();
      script =
          new Script(
              name,
              section.text(),
              plain,
              dialect,
              migration.transactional() && section.transactional());
      script.setUtc(migration.rules().utc());
      vet(script);
      scripts.put(name, script);
    }
    return script;
  }

  private static void vet(Script script) {
    if (!script.refusals().isEmpty()) {
      Script.Refusal first = script.refusals().get(0);
      throw MigrationErrors.refused(script.place(first.index()) + " " + first.reason());
    }
    for (int i = 0; i < script.size(); i++) {
      // A dump of a migrated database, which is how migrations are squashed, holds the history.
      if (StatementKinds.definedTable(script.action(i).head()).equals(History.TABLE)) {
        script.skip(i);
      }
    }
  }
}
