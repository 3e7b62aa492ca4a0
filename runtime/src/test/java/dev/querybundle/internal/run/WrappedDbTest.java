package dev.querybundle.internal.run;

import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryListener;
import dev.querybundle.TransactionOptions;
import dev.querybundle.internal.script.Checksum;
import dev.querybundle.json.JsonTextApi;
import dev.querybundle.migration.Migrator;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.QueryIndex;
import dev.querybundle.spi.SchemaDefinition;
import dev.querybundle.spi.Type;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class WrappedDbTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  /**
   * Has the abstract methods of the first release, so a later one without a default fails to
   * compile.
   */
  private record Lazy(Supplier<Db> target) implements Db {
    @Override
    public Dialect dialect() {
      return target.get().dialect();
    }

    @Override
    public <T, X extends Exception> T transaction(TransactionOptions options, Work<T, X> body)
        throws X {
      return target.get().transaction(options, tx -> body.run(new Lazy(() -> tx)));
    }

    @Override
    public <T> CompletableFuture<T> async(TransactionOptions options, Work<T, ?> body) {
      return target.get().async(options, body);
    }

    @Override
    public <T> CompletableFuture<T> async(
        Executor executor, TransactionOptions options, Work<T, ?> body) {
      return target.get().async(executor, options, body);
    }

    @Override
    public <T> T withConnection(ConnectionWork<T> body) {
      return target.get().withConnection(body);
    }

    @Override
    public Db withListener(QueryListener listener) {
      return new Lazy(() -> target.get().withListener(listener));
    }

    @Override
    public Db withTimeout(Duration limit) {
      return new Lazy(() -> target.get().withTimeout(limit));
    }

    @Override
    public Db withReplicas(Db... replicas) {
      return target.get().withReplicas(replicas);
    }

    @Override
    public void close() {
      target.get().close();
    }
  }

  private static Db proxy(InvocationHandler handler) {
    return (Db)
        Proxy.newProxyInstance(Db.class.getClassLoader(), new Class<?>[] {Db.class}, handler);
  }

  private static Db wrap(String way, Supplier<Db> target) {
    return switch (way) {
      case "class" -> new Lazy(target);
      case "both" -> wrap("proxy", () -> new Lazy(target));
      default ->
          proxy(
              (self, method, values) -> {
                if (method.isDefault()) {
                  return InvocationHandler.invokeDefault(self, method, values);
                }
                if (method.getName().equals("transaction")) {
                  Db.Work<?, ?> body = (Db.Work<?, ?>) values[1];
                  values[1] = (Db.Work<Object, Exception>) tx -> body.run(wrap(way, () -> tx));
                }
                try {
                  return method.invoke(target.get(), values);
                } catch (InvocationTargetException e) {
                  throw e.getCause();
                }
              });
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"class", "proxy", "both"})
  void aWrapperRunsQueriesOnWhatItDelegatesTo(String way) throws Exception {
    List<Long> rows = new ArrayList<>();
    Db real = database.create(Dialect.SQLITE, JAR).db(DatabaseFixture.Via.OPEN);
    Db db = wrap(way, () -> real).withListener(event -> rows.add(event.rows()));
    ADD.batch(db, List.of(jar(1), jar(2)));
    assertFails(
        ErrorCode.UNIQUE_VIOLATION,
        () ->
            db.useTransaction(
                tx -> {
                  ADD.execute(tx, jar(3));
                  ADD.execute(tx, jar(1));
                }));
    Stream<Object> leftOpen = db.transaction(tx -> IDS.stream(tx, NONE));
    assertFails(ErrorCode.CLOSED, leftOpen::toList);
    var json =
        JsonTextApi.of(
            QueryIndex.of(
                List.of(
                    query(Effect.READ, "SELECT count(*) AS n FROM jar")
                        .columns(Column.of("n", Type.INTEGER))
                        .build())));
    assertThat(json.run(db, "q", "{}").data()).isEqualTo("[{\"n\":2}]");
    assertThat(rows).startsWith(2L, 1L).hasSize(5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"class", "proxy"})
  void aWrapperMayChangeItsTargetAndServeAsAReplica(String way) {
    try (Db first = Db.open("jdbc:sqlite::memory:");
        Db second = Db.open("jdbc:sqlite::memory:")) {
      AtomicReference<Db> current = new AtomicReference<>();
      Db db = wrap(way, current::get);
      for (Db each : List.of(first, second)) {
        current.set(each);
        write(query(Effect.COMMAND, JAR)).execute(db, NONE);
      }
      ADD.execute(db, jar(2));
      assertThat(IDS.list(first, NONE)).isEmpty();
      assertThat(IDS.list(wrap(way, () -> first).withReplicas(db), NONE)).containsExactly(2L);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"class", "proxy"})
  void aWrapperIsMigrated(String way) throws Exception {
    Db real = database.create(Dialect.SQLITE).db(DatabaseFixture.Via.OPEN);
    migrate(wrap(way, () -> real));
    assertThat(database.committed("SELECT count(*) FROM jar")).containsExactly("0");
  }

  @Test
  void aMockIsRefused() {
    List<Db> mocks =
        List.of(
            proxy((self, method, values) -> null),
            proxy((self, method, values) -> method.getReturnType() == Db.class ? self : null),
            proxy(
                (self, method, values) -> {
                  throw new UnsupportedOperationException();
                }));
    for (Db mock : mocks) {
      assertThat(assertFails(ErrorCode.INVALID_OPTIONS, () -> IDS.list(mock, NONE)))
          .hasMessageContaining("leads to no database");
      assertFails(ErrorCode.INVALID_OPTIONS, () -> migrate(mock));
    }
  }

  private static void migrate(Db db) {
    Migration first = Migration.versioned("1", "jar", "V1__jar.sql", Checksum.of(JAR), () -> JAR);
    Migrator.of(new SchemaDefinition(Dialect.SQLITE, List.of(first), List::of)).migrate(db);
  }
}
