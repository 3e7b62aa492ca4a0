package dev.querybundle.migration;

import dev.querybundle.Dialect;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Gives a test fresh databases, and closes them after it. */
@Timeout(120)
abstract class OnDatabase {
  @TempDir Path folder;
  private final List<Live> opened = new ArrayList<>();

  final Live open(Dialect dialect) throws IOException, SQLException {
    return closeLater(new Live(dialect, folder));
  }

  final Live closeLater(Live live) {
    opened.add(live);
    return live;
  }

  @AfterEach
  final void closeDatabases() throws SQLException {
    for (Live live : opened) {
      live.close();
    }
  }
}
