package dev.querybundle.migration;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Gives a test fresh databases, and fails it if it leaves anything open on them. */
@Timeout(120)
abstract class OnDatabase {
  @RegisterExtension final DatabaseFixture databases = new DatabaseFixture();
  @TempDir Path folder;
  private final List<String> drops = new ArrayList<>();

  /** A whole database, since migrations make schemas, and their lock spans one. */
  final Live open(Dialect dialect) throws IOException, SQLException {
    Live live = connect(TestDatabases.newUrl(dialect, folder));
    if (dialect == Dialect.POSTGRESQL) {
      drops.add("DROP DATABASE " + live.connection.getCatalog() + " WITH (FORCE)");
    }
    return live;
  }

  final Live connect(String url) throws SQLException {
    return new Live(url, databases.useUrl(url).connection());
  }

  /** Left to the JVM's exit, so many databases take longer to delete than Surefire waits. */
  @AfterEach
  final void dropDatabases() throws IOException, SQLException {
    for (String drop : drops) {
      databases.useUrl(TestDatabases.postgres().url("postgres")).run(drop);
    }
  }
}
