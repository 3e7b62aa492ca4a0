package dev.querybundle.internal.run;

import dev.querybundle.internal.jdbc.Batch;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Repetition;
import dev.querybundle.internal.jdbc.Values;
import dev.querybundle.internal.render.Call;
import dev.querybundle.spi.Effect;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers a batch's consecutive calls of one command into chunks of bounded size. */
final class Chunks {
  /** Takes one call's rows. */
  interface Reader {
    void read(ResultRows rows) throws SQLException;
  }

  private static final int MAX_ROWS = 16_384;
  private static final long MAX_BYTES = 4 << 20;

  private final CommandRunner statements;
  private final @Nullable Reader reader;
  private final List<@Nullable Object[]> chunk = new ArrayList<>();

  /** The chunk's calls, while they are few enough for one repetition. */
  private final List<Call> calls = new ArrayList<>();

  private @Nullable Command command;
  private @Nullable Batch batch;
  private @Nullable Repetition repetition;
  private long bytes;

  private Chunks(CommandRunner statements, @Nullable Reader reader) {
    this.statements = statements;
    this.reader = reader;
  }

  static Chunks ofWrites(CommandRunner statements) {
    return new Chunks(statements, null);
  }

  static Chunks ofRows(CommandRunner statements, Reader reader) {
    return new Chunks(statements, reader);
  }

  void add(Call call) throws SQLException {
    Command[] commands = call.commands();
    if (commands[0] != command) {
      flush();
      command = commands[0];
      boolean loneWrite = commands.length == 1 && command.effect() == Effect.WRITE;
      batch = loneWrite && reader == null ? command.batch(statements.session()) : null;
      repetition = loneWrite ? command.repetition(statements.session()) : null;
    }
    if (batch == null && repetition == null) {
      runAlone(call);
      return;
    }
    long before = bytes;
    @Nullable Object[] values = call.values();
    Values.copyBlobs(values);
    for (Object value : values) {
      bytes += Values.weight(value);
    }
    if (batch == null && bytes > Repetition.MAX_BYTES) {
      long own = bytes - before;
      flush();
      bytes = own;
    }
    chunk.add(values);
    if (calls.size() < Repetition.MAX_CALLS) {
      calls.add(call);
    }
    if (chunk.size() == (batch == null ? Repetition.MAX_CALLS : MAX_ROWS) || bytes > MAX_BYTES) {
      flush();
    }
  }

  private void runAlone(Call call) throws SQLException {
    if (reader == null) {
      statements.runAll(call);
    } else {
      reader.read(statements.runForRows(call, false));
    }
  }

  void flush() throws SQLException {
    if (chunk.isEmpty()) {
      return;
    }
    // A short batch goes as a repetition only to carry its savepoint: the driver's own batch
    // cannot.
    if (batch != null
        && (repetition == null
            || chunk.size() > calls.size()
            || bytes > Repetition.MAX_BYTES
            || !statements.session().isSavepointDue())) {
      statements.runChunk(batch, chunk);
    } else if (repetition != null) {
      statements.runTogether(repetition, calls, reader == null ? Chunks::skip : reader);
    }
    chunk.clear();
    calls.clear();
    bytes = 0;
  }

  private static void skip(ResultRows rows) throws SQLException {
    while (rows.next()) {
      // Moving on counts the row.
    }
  }
}
