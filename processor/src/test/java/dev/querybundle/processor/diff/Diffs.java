package dev.querybundle.processor.diff;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.diff.plan.Intent;
import java.sql.SQLException;
import java.util.Map;
import java.util.Set;

/** What the diff's tests state and apply. */
final class Diffs {
  private Diffs() {}

  static Intent renaming(Map<String, String> renames, String... drops) {
    return new Intent(renames, Set.of(drops), Map.of(), Map.of(), Set.of());
  }

  static Intent filling(String column, String value, String... drops) {
    return new Intent(Map.of(), Set.of(drops), Map.of(), Map.of(column, value), Set.of());
  }

  /** Applies the diff to a database with these rows, and checks the schema that it reaches. */
  static Sandbox migrated(
      Dialect dialect, String current, String rows, String wanted, Intent intent)
      throws SQLException {
    DerivedMigration migration = Sandbox.diff(dialect, current, wanted, intent);
    assertThat(migration.unexpressed()).as(migration.up()).isEmpty();
    Sandbox live = new Sandbox(dialect, current + ";" + rows);
    live.migrate(migration.up());
    assertThat(live.outline()).containsExactlyElementsOf(Sandbox.outlineOf(dialect, wanted));
    return live;
  }

  static Intent converting(String column, String value) {
    return new Intent(Map.of(), Set.of(), Map.of(column, value), Map.of(), Set.of());
  }
}
