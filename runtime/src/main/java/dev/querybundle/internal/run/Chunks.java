package dev.querybundle.internal.run;

import dev.querybundle.internal.jdbc.Batch;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.render.Call;
import dev.querybundle.spi.Effect;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers a batch's consecutive calls of one command into chunks of bounded size. */
final class Chunks {
  private static final int MAX_ROWS = 16_384;
  private static final long MAX_BYTES = 4 << 20;
  private static final int BYTES_PER_VALUE = 48;

  private final Statements statements;
  private final List<@Nullable Object[]> chunk = new ArrayList<>();
  private @Nullable Command command;
  private @Nullable Batch batch;
  private long bytes;

  Chunks(Statements statements) {
    this.statements = statements;
  }

  void add(Call call) throws SQLException {
    Command[] commands = call.commands();
    if (commands[0] != command) {
      flush();
      command = commands[0];
      boolean loneWrite = commands.length == 1 && command.effect() == Effect.WRITE;
      batch = loneWrite ? command.batch(statements.session()) : null;
    }
    if (batch == null) {
      statements.runAll(call);
      return;
    }
    @Nullable Object[] values = call.values();
    for (int i = 0; i < values.length; i++) {
      values[i] = keep(values[i]);
    }
    chunk.add(values);
    if (chunk.size() == MAX_ROWS || bytes > MAX_BYTES) {
      flush();
    }
  }

  /** Weighs a value, and copies it if the caller could refill it for the next item. */
  private @Nullable Object keep(@Nullable Object value) {
    bytes += BYTES_PER_VALUE;
    if (value instanceof String text) {
      bytes += 2L * text.length();
    } else if (value instanceof byte[] blob) {
      bytes += blob.length;
      return blob.clone();
    } else if (value instanceof List<?> items) {
      List<@Nullable Object> kept = new ArrayList<>(items.size());
      for (Object item : items) {
        kept.add(keep(item));
      }
      return kept;
    }
    return value;
  }

  void flush() throws SQLException {
    if (batch != null && !chunk.isEmpty()) {
      statements.runChunk(batch, chunk);
      chunk.clear();
      bytes = 0;
    }
  }
}
