package dev.querybundle.processor.diff;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import dev.querybundle.processor.diff.plan.DiffRefusal;
import dev.querybundle.processor.diff.plan.Intent;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Run more pairs with {@code -Ddiff.pairs=1000}, and others with {@code -Ddiff.seed=N}. */
class DiffPropertyTest {
  private static final Pattern CONVERT = Pattern.compile("(?m)^  --convert '?(.*?)'?$");

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void upReachesTheWantedSchemaKeptColumnsKeepTheirValuesAndDownRestoresTheSchema(Dialect dialect) {
    TestDatabases.assumeInstalledFor(dialect);
    int pairs = Integer.getInteger("diff.pairs", dialect == Dialect.SQLITE ? 100 : 15);
    long seed = Long.getLong("diff.seed", 1);
    for (int checked = 0; checked < pairs; seed++) {
      DrawnSchema current = new DrawnSchema(dialect, seed, 0);
      DrawnSchema wanted = new DrawnSchema(dialect, seed, 1);
      if (!current.isAmbiguousWith(wanted)) {
        checked++;
        try {
          check(dialect, current, wanted);
        } catch (SQLException | RuntimeException | AssertionError e) {
          throw new AssertionError(
              "seed " + seed + "\n" + current.ddl() + "\n" + wanted.ddl() + "\n" + e.getMessage(),
              e);
        }
      }
    }
  }

  private static void check(Dialect dialect, DrawnSchema current, DrawnSchema wanted)
      throws SQLException {
    DerivedMigration migration = diff(dialect, current, wanted);
    assertThat(migration.unexpressed()).as(migration.up()).isEmpty();
    try (Sandbox live = new Sandbox(dialect, current.ddl() + current.rows())) {
      List<String> original = live.outline();
      List<String> values = live.rows(current.keptValues(wanted));

      live.migrate(migration.up());
      assertThat(live.outline())
          .as(migration.up())
          .containsExactlyElementsOf(Sandbox.outlineOf(dialect, wanted.ddl()));
      assertThat(live.rows(wanted.keptValues(current))).as(migration.up()).isEqualTo(values);
      assertThat(Sandbox.outlineOf(dialect, live.dump())).containsExactlyElementsOf(live.outline());

      live.migrate(migration.down());
      assertThat(live.outline()).as(migration.down()).containsExactlyElementsOf(original);
      assertThat(live.rows(current.keptValues(wanted))).as(migration.down()).isEqualTo(values);
    }
  }

  /** Consents to the conversions that the diff asks for, as a user would, and to nothing else. */
  private static DerivedMigration diff(Dialect dialect, DrawnSchema current, DrawnSchema wanted)
      throws SQLException {
    Intent intent = current.intentFor(wanted);
    intent.fills().putAll(wanted.fillsBeyond(current));
    intent.fills().putAll(current.fillsBeyond(wanted));
    try {
      return Sandbox.diff(dialect, current.ddl(), wanted.ddl(), intent);
    } catch (DiffRefusal refusal) {
      Matcher flag = CONVERT.matcher(refusal.getMessage());
      while (flag.find()) {
        intent.conversions().put(flag.group(1).replace("'\\''", "'"), "");
      }
      return Sandbox.diff(dialect, current.ddl(), wanted.ddl(), intent);
    }
  }
}
