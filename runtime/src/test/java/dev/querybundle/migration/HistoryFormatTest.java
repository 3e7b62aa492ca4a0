package dev.querybundle.migration;

import static dev.querybundle.migration.Scripts.b;
import static dev.querybundle.migration.Scripts.migrator;
import static dev.querybundle.migration.Scripts.names;
import static dev.querybundle.migration.Scripts.r;
import static dev.querybundle.migration.Scripts.states;
import static dev.querybundle.migration.Scripts.v;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.internal.script.Checksum;
import dev.querybundle.migration.MigrationStatus.State;
import dev.querybundle.spi.Migration;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The fixture's checksums were computed outside Java, by the rules in docs/migrations.md. */
class HistoryFormatTest extends OnDatabase {
  private static final Migration BASE = b(1, "CREATE TABLE t (n integer);\n");
  private static final Migration DOTTED = v("02.1.0", "INSERT INTO t VALUES (2) -- é");
  private static final Migration IN_PARTS =
      v(
          4,
          "INSERT INTO t VALUES (4);\nINSERT INTO t VALUES (5);\nVACUUM;\nINSERT INTO t VALUES (6)");
  private static final Migration UNDONE =
      v(5, "INSERT INTO t VALUES (8)").undoneBy(() -> "DELETE FROM t WHERE n = 8");
  private static final Migration SEED = r("the seed", "INSERT INTO t VALUES (7)");
  private static final Migrator ALL = migrator(BASE, DOTTED, IN_PARTS, UNDONE, SEED);
  private static final String ROWS =
      "SELECT id, format, description, script, checksum, state, done, done_checksum, doubt_checksum"
          + " FROM querybundle_history";

  private Live frozen(Dialect dialect) throws Exception {
    Live live = open(dialect);
    try (InputStream fixture = getClass().getResourceAsStream("history-format-1.sql")) {
      live.run(new String(fixture.readAllBytes(), StandardCharsets.UTF_8).strip().split(";", 0));
    }
    return live;
  }

  @ParameterizedTest
  @EnumSource
  void opensAndFinishesAHistoryOfFormatOne(Dialect dialect) throws Exception {
    Live live = frozen(dialect);
    List<MigrationStatus> found = ALL.status(live.db);
    assertThat(states(found))
        .containsExactly(
            State.APPLIED,
            State.APPLIED,
            State.APPLIED,
            State.INTERRUPTED,
            State.PENDING,
            State.APPLIED);
    assertThat(found.get(0).appliedAt()).isEqualTo(Instant.parse("2026-12-24T10:00:00.123Z"));
    assertThat(names(ALL.migrate(live.db))).containsExactly("V4__m.sql", "V5__m.sql");
    assertThat(live.rows("SELECT n FROM t ORDER BY n"))
        .containsExactly("2", "4", "5", "6", "7", "8");
  }

  @ParameterizedTest
  @EnumSource
  void writesTheTableAndRowsOfFormatOne(Dialect dialect) throws Exception {
    Live live = open(dialect);
    List<String> written = new ArrayList<>();
    ALL.onProgress(each -> written.addAll(each.done() == 2 ? rowsOf(live) : List.of()))
        .migrate(live.db);
    written.addAll(live.rows(ROWS));
    ALL.revert(live.db, 1);
    written.addAll(live.rows(ROWS));

    Live frozen = frozen(dialect);
    assertThat(written).containsAll(frozen.rows(ROWS + " WHERE state <> 'adopted'"));
    String columns =
        dialect == Dialect.SQLITE
            ? "SELECT * FROM pragma_table_info('querybundle_history')"
            : "SELECT column_name, data_type, is_nullable FROM information_schema.columns"
                + " WHERE table_name = 'querybundle_history' ORDER BY ordinal_position";
    assertThat(live.rows(columns)).hasSize(10).isEqualTo(frozen.rows(columns));
  }

  private static List<String> rowsOf(Live live) {
    return live.db.withConnection(connection -> live.rows(ROWS));
  }

  @Test
  void theChecksumIgnoresOnlyLineEndsAndAByteOrderMark() {
    String plain = "20666cb27536839355e481a5522822fc0eadb58a8924160df07ccdff6564d360";
    assertThat(List.of("a\n\né", "\uFEFFa\r\n\r\né\r\n", "a\r\ré\r", "a\n\r\né\n\n"))
        .extracting(Checksum::of)
        .containsOnly(plain);
    assertThat(List.of("a \n\né", "a\né", "a\n\né ", "a\n\né\n\t", "\na\n\né", "a\n\n\uFEFFé"))
        .extracting(Checksum::of)
        .doesNotContain(plain);
  }
}
