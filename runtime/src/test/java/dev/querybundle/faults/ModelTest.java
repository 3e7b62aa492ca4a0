package dev.querybundle.faults;

import static dev.querybundle.faults.Setup.Factory.CONNECTION;
import static dev.querybundle.faults.Setup.Factory.JOINING;
import static dev.querybundle.faults.Setup.Factory.MANAGED;
import static dev.querybundle.faults.Setup.Factory.OF;
import static dev.querybundle.faults.Setup.Factory.OPEN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever a user does, in whatever order, what was acknowledged is what is stored. */
@Timeout(600)
final class ModelTest {
  private static final int STEPS = Integer.getInteger("querybundle.model.steps", 120);
  private static final long SEED = Long.getLong("querybundle.model.seed", 1);

  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  static List<Object[]> setups() {
    List<Object[]> all = new ArrayList<>();
    for (Dialect dialect : Dialect.values()) {
      all.add(new Object[] {dialect, OPEN, Setup.Pool.NONE, true});
      all.add(new Object[] {dialect, CONNECTION, Setup.Pool.NONE, true});
      for (Setup.Factory factory : List.of(OF, JOINING, MANAGED)) {
        for (Setup.Pool pool : List.of(Setup.Pool.HIKARI, Setup.Pool.TOMCAT, Setup.Pool.AGROAL)) {
          all.add(new Object[] {dialect, factory, pool, true});
          all.add(new Object[] {dialect, factory, pool, false});
        }
      }
    }
    return all;
  }

  @ParameterizedTest
  @MethodSource("setups")
  void whatIsAcknowledgedIsStored(
      Dialect dialect, Setup.Factory factory, Setup.Pool pool, boolean autoCommit)
      throws Exception {
    database.create(dialect, ModelUser.SCHEMA);
    String url =
        database.url() + (dialect == Dialect.SQLITE ? "&journal_mode=WAL&busy_timeout=10000" : "");
    long seed = Objects.hash(SEED, dialect.name(), factory.name(), pool.name(), autoCommit);
    Setup setup = Setup.of(url, factory, pool, autoCommit);
    ModelUser user = new ModelUser(setup, new Random(seed));
    try (Connection witness = DriverManager.getConnection(url)) {
      for (int step = 0; step < STEPS; step++) {
        user.act();
        user.check(ModelUser.IDS.list(Db.of(witness), List.of()));
      }
      user.finishStreams();
      assertThat(user.acknowledged()).isGreaterThan(STEPS / 4);
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError(
          dialect
              + " "
              + factory
              + " "
              + pool
              + " "
              + autoCommit
              + ": "
              + e
              + " after "
              + user.latestActions(),
          e);
    } finally {
      setup.resource().close();
    }
  }
}
