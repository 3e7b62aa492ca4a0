package dev.querybundle.drivers;

import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.ID;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NAME;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.scalars;
import static dev.querybundle.TestQueries.select;
import static dev.querybundle.TestQueries.value;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.TransactionOptions;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The settings that an application's own URL or pool may carry change no result. */
@Timeout(120)
final class ConnectionSettingsTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private record Sample(Type type, String column, Object value) {}

  private static final List<Sample> SAMPLES =
      List.of(
          new Sample(Type.STRING, "varchar", "größe 🍯 \\ '"),
          new Sample(Type.INTEGER, "int8", Long.MIN_VALUE),
          new Sample(Type.FLOAT, "float4", 0.1),
          new Sample(Type.FLOAT, "float8", 0.1 + 0.2),
          new Sample(Type.BLOB, "bytea", new byte[] {0, -1, 92}),
          new Sample(Type.decimal(2), "numeric", new BigDecimal("-10000.10")),
          new Sample(Type.DATE, "date", LocalDate.of(2024, 2, 3)),
          new Sample(Type.INSTANT, "timestamptz", Instant.parse("1986-01-01T00:00:00.000001Z")),
          new Sample(Type.INTERVAL, "interval", Duration.parse("-PT49H0.5S")));

  @ParameterizedTest
  @CsvSource({
    "POSTGRESQL, CONNECTION, preferQueryMode=simple",
    "POSTGRESQL, POOL, preferQueryMode=extendedForPrepared&prepareThreshold=0",
    "POSTGRESQL, OPEN, prepareThreshold=-1",
    "POSTGRESQL, CONNECTION, binaryTransfer=false&stringtype=unspecified",
    "POSTGRESQL, POOL_WITHOUT_AUTOCOMMIT, reWriteBatchedInserts=true&prepareThreshold=1",
    "POSTGRESQL, POOL, autosave=always&cleanupSavepoints=true",
    "POSTGRESQL, CONNECTION, autosave=conservative&defaultRowFetchSize=1",
    "POSTGRESQL, OPEN, defaultRowFetchSize=1&adaptiveFetch=true&maxResultBuffer=50M",
    "POSTGRESQL, POOL, options=-cIntervalStyle=sql_standard%20-cbytea_output=escape"
        + "%20-cDateStyle=German%20-cstandard_conforming_strings=off",
    "SQLITE, CONNECTION, date_class=real&date_precision=seconds&jdbc.get_generated_keys=false",
    "SQLITE, POOL, jdbc.explicit_readonly=true",
    "SQLITE, POOL_WITHOUT_AUTOCOMMIT, jdbc.explicit_readonly=true",
    "SQLITE, OPEN, jdbc.explicit_readonly=true&transaction_mode=EXCLUSIVE",
    "SQLITE, OPEN, shared_cache=true",
    "SQLITE, POOL, encoding=UTF16le",
    "SQLITE, CONNECTION, limit_variable_number=20",
    "SQLITE, OPEN, limit_sql_length=800"
  })
  void valuesBatchesStreamsAndTransactionsAreTheSame(Dialect dialect, Via via, String settings)
      throws Exception {
    database.create(dialect).useUrl(database.url() + "&" + settings).run(JAR);
    Db db = database.db(via);
    checkValues(db);
    checkBatches(db);
    checkTransactions(db);
  }

  private static void checkValues(Db db) {
    for (Sample sample : SAMPLES) {
      String table = "of_" + sample.column();
      write(query(Effect.COMMAND, "CREATE TABLE " + table + " (v " + sample.column() + ")"))
          .execute(db, NONE);
      Parameter value = value("v", sample.type()).postgres(sample.column());
      write("INSERT INTO " + table + " VALUES (?)", value).executeOne(db, args(sample.value()));
      var find =
          select(
              sample.type(), "SELECT v FROM " + table + " WHERE ? IS NULL OR v = ?", value, value);
      for (int run = 0; run < 7; run++) {
        assertThat(find.list(db, args(sample.value()))).as(table).containsExactly(sample.value());
      }
    }
  }

  private static void checkBatches(Db db) {
    assertThat(ADD.batch(db, LongStream.range(0, 1100).mapToObj(id -> jar(id)).toList()))
        .isEqualTo(1100);
    var next = write("INSERT INTO jar VALUES ((SELECT max(id) + 1 FROM jar), ?)", NAME);
    assertThat(next.batch(db, List.of(args("a"), args("b"), args("c"), args("d")))).isEqualTo(4);
    var pairs = write("INSERT INTO jar VALUES (?, ?), (-?, '-' || ?)", ID, NAME, ID, NAME);
    assertThat(pairs.batch(db, List.of(jar(2000), jar(2001)))).isEqualTo(4);
    assertThat(IDS.stream(db, NONE)).hasSize(1108);
    Parameter ids = Parameter.list("q", "ids", Type.INTEGER).postgres("int4");
    var among =
        query(
            List.of(ids),
            Statement.of(Effect.READ, Sql.text("SELECT id AS v FROM jar WHERE id "), Sql.in(ids)));
    assertThat(scalars(Type.INTEGER, among).list(db, args(args(7L, Long.MAX_VALUE))))
        .containsExactly(7L);
    assertThat(write("DELETE FROM jar").execute(db, NONE)).isEqualTo(1108);
  }

  private void checkTransactions(Db db) throws Exception {
    db.useTransaction(
        tx -> {
          ADD.executeOne(tx, jar(1));
          assertFails(ErrorCode.UNIQUE_VIOLATION, () -> ADD.batch(tx, List.of(jar(2), jar(1))));
          ADD.batch(tx, List.of(jar(3), jar(4)));
          assertFails(ErrorCode.TOO_MANY_ROWS, () -> write("DELETE FROM jar").executeOne(tx, NONE));
          assertThat(select(Type.INTEGER, "SELECT *, id AS v FROM jar").list(tx, NONE)).hasSize(3);
        });
    assertFails(
        ErrorCode.READ_ONLY,
        () ->
            db.useTransaction(
                TransactionOptions.defaults().readOnly(), tx -> ADD.execute(tx, jar(5))));
    ADD.execute(db.withTimeout(Duration.ofMinutes(1)), jar(6));
    assertThat(database.committed("SELECT id FROM jar ORDER BY id"))
        .containsExactly("1", "3", "4", "6");
  }
}
