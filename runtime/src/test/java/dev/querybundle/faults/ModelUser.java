package dev.querybundle.faults;

import static dev.querybundle.TestQueries.ID;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.scalars;
import static dev.querybundle.TestQueries.select;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.Pipeline;
import dev.querybundle.QueryException;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.RowQuery;
import dev.querybundle.spi.Type;
import dev.querybundle.spi.WriteQuery;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Draws what to do next with a Db, and keeps the ids of the writes that it was told are stored. */
final class ModelUser {
  static final String[] SCHEMA = {
    "CREATE TABLE led (id INTEGER PRIMARY KEY, place BIGINT NOT NULL DEFAULT 0)",
    "CREATE INDEX led_place ON led (place)"
  };
  static final RowQuery<List<?>, Object> IDS =
      select(Type.INTEGER, "SELECT id AS v FROM led ORDER BY place");

  private static final String INSERT = "INSERT INTO led (id) VALUES ";
  private static final WriteQuery<List<?>> ADD = write(INSERT + "(?)", ID);
  private static final RowQuery<List<?>, Object> ADD_RETURNING =
      scalars(Type.INTEGER, query(Effect.WRITE, INSERT + "(?) RETURNING id AS v", ID));
  private static final WriteQuery<List<?>> UPSERT =
      write(INSERT + "(?) ON CONFLICT (id) DO UPDATE SET place = led.place + 1", ID);
  private static final WriteQuery<List<?>> REMOVE = write("DELETE FROM led WHERE id = ?", ID);
  private static final WriteQuery<List<?>> MOVE =
      write("UPDATE led SET place = place + 1 WHERE id = ?", ID);
  private static final WriteQuery<List<?>> MOVE_ALL = write("UPDATE led SET place = place + 1");
  private static final WriteQuery<List<?>> MISS = write("DELETE FROM led WHERE id < 0");

  /** What a user's own code throws. */
  private static final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** A stream that was left open, with the ids that it must give. */
  private record Reading(
      Stream<Object> stream,
      Iterator<Object> rows,
      List<Object> given,
      Set<Long> expected,
      int stopsBefore) {}

  /** The database as a whole, or a transaction inside it. */
  private record Level(Db db, Level outer, Set<Long> ids, Deque<Reading> readings) {
    Level(Db db, Level outer) {
      this(db, outer, ConcurrentHashMap.newKeySet(), new ArrayDeque<>());
    }

    Set<Long> visible() {
      Set<Long> all = outer == null ? new HashSet<>() : outer.visible();
      all.addAll(ids);
      return all;
    }

    int depth() {
      return outer == null ? 0 : outer.depth() + 1;
    }
  }

  private final Setup setup;
  private final Random random;
  private final boolean sqlite;
  private final Level root;
  private final Set<Long> inDoubt = ConcurrentHashMap.newKeySet();
  private final AtomicLong ids = new AtomicLong();
  private final List<String> actions = new ArrayList<>();

  /** How many calls have been given a deadline or a cancel that may strike. */
  private int stops;

  private int stopsBeforeThisStep;

  ModelUser(Setup setup, Random random) {
    this.setup = setup;
    this.random = random;
    this.sqlite = setup.db().dialect() == Dialect.SQLITE;
    this.root = new Level(setup.db(), null);
  }

  void act() {
    stopsBeforeThisStep = stops;
    act(root);
    if (stops != stopsBeforeThisStep) {
      // SQLite's interrupt lasts until every stream on its connection is closed.
      finishStreams();
    }
  }

  private void act(Level level) {
    int kind = random.nextInt(level.depth() < 3 ? 17 : 12);
    actions.add(level.depth() + ":" + kind);
    switch (kind) {
      case 0 -> add(level, 1, (db, ids) -> ADD.execute(db, ids.get(0)));
      case 1 -> add(level, 1 + random.nextInt(4), this::addInPipeline);
      case 2 -> add(level, 1, (db, ids) -> ADD.executeOne(db, ids.get(0)));
      case 3 -> add(level, 1 + random.nextInt(20), (db, ids) -> ADD.batch(db, ids));
      case 4 ->
          add(
              level,
              3,
              !sqlite && random.nextInt(4) == 0
                  ? this::addByKey
                  : (db, ids) -> ADD.batch(db, () -> ids.stream().iterator()));
      case 5 -> add(level, 1, this::abandonStreamedWrite);
      case 6 -> attempt(level, Set.of(), () -> MOVE_ALL.execute(level.db(), NONE));
      case 7 ->
          attempt(
              level,
              Set.of(),
              () -> checkRows(IDS.list(hurried(level.db()), NONE), level.visible()));
      case 8 -> attempt(level, Set.of(), () -> startReading(level));
      case 9 -> finishReading(level);
      case 10 -> leaveMess(level);
      case 11 -> failAndGoOn(level);
      case 12, 13 -> transaction(level, this::actAWhile);
      case 14 -> transaction(level, this::share);
      case 15 -> {
        if (level.outer() == null) {
          async();
        }
      }
      default -> {
        if (level.outer() == null && setup.callers() != null) {
          callersTransaction();
        }
      }
    }
  }

  private void actAWhile(Level level) {
    for (int left = random.nextInt(6); left >= 0; left--) {
      act(level);
    }
  }

  /** Sometimes a view whose deadline is about as long as a call. */
  private Db hurried(Db db) {
    if (random.nextInt(7) > 0) {
      return db;
    }
    stops++;
    actions.add("hurried");
    return db.withTimeout(Duration.ofNanos(1 + random.nextInt(sqlite ? 400_000 : 3_000_000)));
  }

  /** Counts the ids as stored if the work returns, and accepts only failures that have a reason. */
  private void attempt(Level level, Set<Long> written, Runnable work) {
    try {
      work.run();
      level.ids().addAll(written);
    } catch (Refusal e) {
      actions.add("refused");
    } catch (QueryException e) {
      actions.add(e.errorCode().name());
      boolean stopped = stops != stopsBeforeThisStep;
      switch (e.errorCode()) {
        case COMMIT_UNKNOWN -> inDoubt.addAll(written);
        case TIMEOUT, CANCELLED, TRANSACTION_ABORTED -> {}
        case WRITE_DURING_STREAM -> stopped = !sqlite && !root.readings().isEmpty();
        default -> throw e;
      }
      if (!stopped) {
        throw e;
      }
    }
  }

  private void add(Level level, int count, BiConsumer<Db, List<List<?>>> how) {
    Set<Long> fresh =
        Stream.generate(ids::incrementAndGet).limit(count).collect(Collectors.toSet());
    Db db = hurried(level.db());
    attempt(
        level, fresh, () -> how.accept(db, fresh.stream().<List<?>>map(id -> args(id)).toList()));
  }

  /** Pads the batches to the length at which they go as one statement, and removes the padding. */
  private void addByKey(Db db, List<List<?>> wanted) {
    List<List<?>> padding =
        Stream.<List<?>>generate(() -> args(ids.incrementAndGet())).limit(1000).toList();
    List<List<?>> all = Stream.concat(padding.stream(), wanted.stream()).toList();
    db.useTransaction(
        tx -> {
          assertThat(UPSERT.batch(tx, all)).isEqualTo(all.size());
          assertThat(MOVE.batch(tx, all)).isEqualTo(all.size());
          assertThat(REMOVE.batch(tx, padding)).isEqualTo(padding.size());
        });
  }

  private void abandonStreamedWrite(Db db, List<List<?>> values) {
    try (Stream<Object> rows = ADD_RETURNING.stream(db, values.get(0))) {
      if (random.nextBoolean()) {
        rows.forEach(
            id -> {
              throw new Refusal();
            });
      }
    } catch (Refusal e) {
      actions.add("consumer threw");
    }
  }

  private void failAndGoOn(Level level) {
    List<?> twice = args(ids.incrementAndGet());
    boolean miss = random.nextBoolean();
    attempt(
        level,
        Set.of(),
        () -> {
          QueryException failure =
              assertThrows(
                  QueryException.class,
                  () -> {
                    if (miss) {
                      MISS.executeOne(level.db(), NONE);
                    }
                    if (random.nextBoolean()) {
                      addInPipeline(level.db(), List.of(twice, twice));
                    }
                    ADD.batch(level.db(), List.of(twice, twice));
                  });
          if (failure.errorCode() != (miss ? ErrorCode.NO_ROW : ErrorCode.UNIQUE_VIOLATION)) {
            throw failure;
          }
        });
  }

  /** With a read it needs a scope; without, it commits or releases in the same round trip. */
  private void addInPipeline(Db db, List<List<?>> ids) {
    Pipeline pipeline = db.pipeline();
    ids.forEach(id -> pipeline.execute(ADD.call(id)));
    if (random.nextBoolean()) {
      pipeline.list(IDS.call(NONE));
    }
    pipeline.run();
  }

  private void startReading(Level level) {
    if (level.readings().size() < 2) {
      Stream<Object> stream = IDS.stream(level.db(), NONE);
      Reading reading =
          new Reading(
              stream, stream.iterator(), new ArrayList<>(), level.visible(), stopsBeforeThisStep);
      level.readings().add(reading);
      for (int left = random.nextInt(4); left > 0 && reading.rows().hasNext(); left--) {
        reading.given().add(reading.rows().next());
      }
    }
  }

  private void finishReading(Level level) {
    Reading reading = level.readings().poll();
    if (reading != null) {
      try {
        reading.rows().forEachRemaining(reading.given()::add);
        checkRows(reading.given(), reading.expected());
      } catch (QueryException e) {
        if (stops == reading.stopsBefore()) {
          throw e;
        }
      } finally {
        reading.stream().close();
      }
    }
  }

  void finishStreams() {
    while (!root.readings().isEmpty()) {
      finishReading(root);
    }
  }

  private void leaveMess(Level level) {
    long kept = ids.incrementAndGet();
    long abandoned = ids.incrementAndGet();
    boolean outermost = level.outer() == null;
    int mess = random.nextInt(outermost ? 6 : 2);
    actions.add("mess " + mess);
    attempt(
        level,
        Set.of(kept),
        () ->
            level
                .db()
                .withConnection(
                    connection -> {
                      try (Statement statement = connection.createStatement()) {
                        statement.executeUpdate(INSERT + "(" + kept + ")");
                      }
                      switch (mess) {
                        case 0 ->
                            connection.createStatement().executeQuery("SELECT id FROM led").next();
                        case 1 -> connection.prepareStatement("SELECT id FROM led").execute();
                        case 2 ->
                            connection
                                .createStatement()
                                .execute(sqlite ? "PRAGMA wal_checkpoint" : "SET search_path = ''");
                        case 3 -> {
                          if (sqlite) {
                            connection.createStatement().execute("PRAGMA query_only = ON");
                          } else {
                            connection.setReadOnly(true);
                          }
                        }
                        default -> {
                          if (mess == 4) {
                            connection.setAutoCommit(false);
                          } else {
                            connection.createStatement().execute("BEGIN");
                          }
                          connection
                              .createStatement()
                              .executeUpdate(INSERT + "(" + abandoned + ")");
                        }
                      }
                      return true;
                    }));
  }

  private void transaction(Level level, Consumer<Level> body) {
    Set<Long> written = new HashSet<>();
    Db db = hurried(level.db());
    boolean refuse = random.nextInt(4) == 0;
    attempt(
        level,
        written,
        () ->
            db.useTransaction(
                tx -> {
                  Level inner = new Level(tx, level);
                  body.accept(inner);
                  written.addAll(inner.ids());
                  if (refuse) {
                    throw new Refusal();
                  }
                }));
  }

  /** Several threads write on one tx, each with failures that it catches. */
  private void share(Level level) {
    Runnable writer =
        () -> {
          for (int i = 0; i < 8; i++) {
            long id = ids.incrementAndGet();
            try {
              if (i % 3 == 0) {
                level
                    .db()
                    .useTransaction(
                        inner -> {
                          ADD.execute(inner, args(id));
                          MISS.executeOne(inner, NONE);
                        });
              }
              ADD.executeOne(level.db(), args(id));
              level.ids().add(id);
            } catch (QueryException e) {
              assertThat(e.errorCode())
                  .isIn(
                      ErrorCode.NO_ROW,
                      ErrorCode.TIMEOUT,
                      ErrorCode.CANCELLED,
                      ErrorCode.TRANSACTION_ABORTED);
            }
          }
        };
    Stream.generate(() -> CompletableFuture.runAsync(writer, task -> new Thread(task).start()))
        .limit(3)
        .toList()
        .forEach(CompletableFuture::join);
  }

  private void async() {
    long first = ids.incrementAndGet();
    long second = ids.incrementAndGet();
    CompletableFuture<Long> future =
        hurried(root.db())
            .async(tx -> ADD.execute(tx, args(first)) + ADD.execute(tx, args(second)));
    if (random.nextBoolean()) {
      stops++;
      LockSupport.parkNanos(random.nextInt(1_000_000));
      future.cancel(true);
    }
    attempt(
        root,
        Set.of(first, second),
        () -> {
          try {
            future.join();
          } catch (CancellationException e) {
            throw new Refusal();
          } catch (CompletionException e) {
            throw e.getCause() instanceof QueryException ours ? ours : e;
          }
        });
  }

  private void callersTransaction() {
    finishStreams();
    Level inner = new Level(root.db(), root);
    boolean refuse = random.nextInt(4) == 0;
    attempt(
        root,
        inner.ids(),
        () ->
            setup
                .callers()
                .accept(
                    () -> {
                      actAWhile(inner);
                      inner.readings().forEach(reading -> reading.stream().close());
                      // A stopped statement may have doomed the transaction, which its owner must
                      // then roll back.
                      if (refuse || stops != stopsBeforeThisStep) {
                        throw new Refusal();
                      }
                    }));
  }

  private void checkRows(List<Object> rows, Set<Long> expected) {
    assertThat(rows).doesNotHaveDuplicates();
    Set<Object> wrong = new HashSet<>(rows);
    for (Long id : expected) {
      if (!wrong.remove(id)) {
        wrong.add(-id);
      }
    }
    wrong.removeAll(inDoubt);
    assertThat(wrong).as("ids that should be absent, or (negated) present").isEmpty();
  }

  void check(List<Object> committed) {
    checkRows(committed, root.ids());
  }

  int acknowledged() {
    return root.ids().size();
  }

  List<String> latestActions() {
    return actions.subList(Math.max(0, actions.size() - 25), actions.size());
  }
}
