package dev.querybundle.migration;

import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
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
  private final List<String> created = new ArrayList<>();

  final Live open(Dialect dialect) throws IOException, SQLException {
    Live live = closeLater(new Live(dialect, folder));
    if (dialect == Dialect.POSTGRESQL) {
      created.add(live.connection.getCatalog());
    }
    return live;
  }

  final Live closeLater(Live live) {
    opened.add(live);
    return live;
  }

  @AfterEach
  final void closeDatabases() throws IOException, SQLException {
    for (Live live : opened) {
      live.close();
    }
    // Left to the JVM's exit, so many databases take longer to delete than Surefire waits.
    for (String database : created) {
      try (Live admin = new Live(Dialect.POSTGRESQL, TestDatabases.postgres().url("postgres"))) {
        admin.run("DROP DATABASE " + database + " WITH (FORCE)");
      }
    }
  }
}
