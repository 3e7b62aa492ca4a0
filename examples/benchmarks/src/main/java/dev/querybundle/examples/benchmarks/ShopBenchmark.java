package dev.querybundle.examples.benchmarks;

import dev.querybundle.examples.benchmarks.contenders.Contender;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;

/** JMH's view of {@link Turns}: each iteration is one contender's turn. */
public class ShopBenchmark {
  /** What all threads share. {@link Measurement} gives the parameters. */
  @State(Scope.Benchmark)
  public static class Arena {
    @Param("")
    public String url = "";

    @Param("BY_KEY")
    public Workload workload = Workload.BY_KEY;

    @Param("JDBC")
    public String contenders = "";

    private @Nullable Turns turns;

    @Setup(Level.Trial)
    public void open() throws SQLException {
      List<Contender> all = Stream.of(contenders.split(",", -1)).map(Contender::valueOf).toList();
      turns = new Turns(new Database(url), workload, all);
    }

    @Setup(Level.Iteration)
    public void beginTurn() throws SQLException {
      turns().begin();
    }

    @TearDown(Level.Iteration)
    public void endTurn() throws InterruptedException, ExecutionException {
      turns().end();
    }

    @TearDown(Level.Trial)
    public void close() throws SQLException {
      turns().close();
    }

    Turns turns() {
      return Objects.requireNonNull(turns);
    }
  }

  /** One thread's arguments. */
  @State(Scope.Thread)
  public static class Caller {
    private Inputs inputs = new Inputs(0);

    @Setup(Level.Trial)
    public void draw(ThreadParams thread) {
      inputs = new Inputs(thread.getThreadIndex());
    }

    @Setup(Level.Iteration)
    public void rewind() {
      inputs.rewind();
    }
  }

  /** Resets the tables before each call, off the clock. Only for calls that take milliseconds. */
  @State(Scope.Thread)
  public static class EmptyTables {
    @Setup(Level.Invocation)
    public void clear(Arena arena) throws SQLException {
      arena.turns().clear();
    }
  }

  @Benchmark
  public Object call(Arena arena, Caller caller) throws SQLException, IOException {
    return arena.turns().call(caller.inputs);
  }

  @Benchmark
  public Object callOnEmptyTables(Arena arena, Caller caller, EmptyTables empty)
      throws SQLException, IOException {
    return arena.turns().call(caller.inputs);
  }
}
