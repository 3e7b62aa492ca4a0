package dev.querybundle.faults;

import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.scalars;
import static dev.querybundle.TestQueries.select;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.TestDatabases;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.RowQuery;
import dev.querybundle.spi.Type;
import dev.querybundle.testing.ThrowawayPostgres;
import java.nio.file.Files;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Timeout(300)
final class ReplicaTest {
  private static final String WHERE_AM_I = "SELECT pg_is_in_recovery() AS v";
  private static final RowQuery<List<?>, Object> ON_REPLICA = select(Type.BOOLEAN, WHERE_AM_I);

  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  @Test
  void onlyProvenReadsReachTheReplicaAndAPromotionNeedsNoRestart() throws Exception {
    try (ThrowawayPostgres first = ThrowawayPostgres.start(TestDatabases.programs().folder());
        Standby second = new Standby(first)) {
      database.useUrl(first.url("postgres")).run(JAR);
      Db replica = open(first, second.port());
      Db db = open(first, first.port(), second.port());
      Db unusedMeanwhile = open(first, first.port(), second.port());
      Db standbyListedFirst = open(first, second.port(), first.port());
      ADD.execute(standbyListedFirst, jar(0));
      checkRouting(db.withReplicas(replica));
      Patience.until(() -> hasReplayed(replica));
      assertFails(ErrorCode.READ_ONLY, () -> ADD.execute(replica, jar(99)));

      first.crash();
      assertThat(IDS.list(db.withReplicas(replica), NONE)).hasSize(5);
      assertFails(ErrorCode.CONNECTION_FAILED, () -> IDS.list(db, NONE));
      second.promote();
      Patience.until(() -> adds(db, 5));

      Files.createFile(first.dataFolder().resolve("standby.signal"));
      first.resume();
      assertThat(ON_REPLICA.one(open(first, first.port()), NONE)).isEqualTo(true);
      Patience.until(() -> adds(unusedMeanwhile, 6));
      ADD.execute(open(first, first.port(), second.port()), jar(7));
      assertThat(IDS.list(db, NONE)).containsExactly(0L, 1L, 2L, 3L, 4L, 5L, 6L, 7L);
    }
  }

  private static void checkRouting(Db db) {
    assertThat(ON_REPLICA.one(db, NONE)).isEqualTo(true);
    assertThat(ON_REPLICA.stream(db, NONE)).containsExactly(true);
    ADD.execute(db, jar(1));
    ADD.batch(db, List.of(jar(2), jar(3)));
    db.useTransaction(
        tx -> {
          assertThat(ON_REPLICA.one(tx, NONE)).isEqualTo(false);
          ADD.execute(tx, jar(4));
        });
    assertThat(db.async(tx -> ON_REPLICA.one(tx, NONE)).join()).isEqualTo(false);
    var locking = query(Effect.CALL, WHERE_AM_I + " FROM jar WHERE id = 1 FOR UPDATE");
    assertThat(scalars(Type.BOOLEAN, locking).one(db, NONE)).isEqualTo(false);
    var unproven = query(Effect.SELECT, WHERE_AM_I);
    assertThat(scalars(Type.BOOLEAN, unproven).one(db, NONE)).isEqualTo(false);
  }

  private static boolean hasReplayed(Db replica) {
    var table = select(Type.BOOLEAN, "SELECT to_regclass('jar') IS NOT NULL AS v");
    return table.one(replica, NONE).equals(true) && IDS.list(replica, NONE).size() == 5;
  }

  /** The driver remembers each host's role for a while, so the first tries may find no primary. */
  private static boolean adds(Db db, long id) {
    try {
      ADD.execute(db, jar(id));
      return true;
    } catch (QueryException e) {
      // A connection that has rested only briefly is not pinged, so the write itself finds it dead.
      assertThat(e.errorCode()).isIn(ErrorCode.CONNECTION_FAILED, ErrorCode.COMMIT_UNKNOWN);
      return false;
    }
  }

  private Db open(ThrowawayPostgres server, int... ports) throws SQLException {
    String hosts =
        Arrays.stream(ports).mapToObj(port -> "127.0.0.1:" + port).collect(Collectors.joining(","));
    String url = server.url("postgres").replace("127.0.0.1:" + server.port(), hosts);
    return database.useUrl(url).db(Via.OPEN);
  }
}
