package dev.querybundle.examples.benchmarks.contenders;

import dev.querybundle.examples.benchmarks.shop.Play;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;
import org.postgresql.util.ByteConverter;

/** Sends plays in the binary format of PostgreSQL's COPY. */
final class BinaryCopy {
  private static final byte[] SIGNATURE =
      "PGCOPY\n\377\r\n\0".getBytes(StandardCharsets.ISO_8859_1);
  private static final int CHUNK = 32 << 10;

  private BinaryCopy() {}

  static long send(Connection connection, List<Play> plays) throws SQLException {
    CopyIn copy =
        connection
            .unwrap(PGConnection.class)
            .getCopyAPI()
            .copyIn(
                "COPY play (play_id, track_id, listener, milliseconds, royalty) FROM STDIN BINARY");
    ByteBuffer buffer = ByteBuffer.allocate(2 * CHUNK).put(SIGNATURE).putInt(0).putInt(0);
    for (Play play : plays) {
      buffer.putShort((short) 5);
      putInteger(buffer, play.id());
      putInteger(buffer, play.trackId());
      putBytes(buffer, play.listener().getBytes(StandardCharsets.UTF_8));
      putInteger(buffer, play.milliseconds());
      putBytes(buffer, ByteConverter.numeric(play.royalty()));
      if (buffer.position() > CHUNK) {
        copy.writeToCopy(buffer.array(), 0, buffer.position());
        buffer.clear();
      }
    }
    buffer.putShort((short) -1);
    copy.writeToCopy(buffer.array(), 0, buffer.position());
    return copy.endCopy();
  }

  private static void putInteger(ByteBuffer buffer, long value) {
    buffer.putInt(Integer.BYTES).putInt(Math.toIntExact(value));
  }

  private static void putBytes(ByteBuffer buffer, byte[] value) {
    buffer.putInt(value.length).put(value);
  }
}
