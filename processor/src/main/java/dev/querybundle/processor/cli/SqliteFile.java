package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.PercentEscapes;
import dev.querybundle.processor.cli.output.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.regex.Pattern;
import org.sqlite.SQLiteConfig;

/**
 * A SQLite database.
 *
 * @param settings the URL's query, with its question mark
 */
record SqliteFile(Path path, String shown, String settings) implements NamedDatabase {
  private static final int BUSY_MILLIS = 10_000;

  /** What is left of a mistake in .env, and would else become the name of a new database. */
  private static final Pattern UNEXPANDED =
      Pattern.compile("^(?!\\./)([\"'`“‘$]|~[/\\\\]|%\\w+%|.*\\$\\{)");

  static SqliteFile parse(String text, Terminal terminal) {
    int query = text.contains("?") ? text.indexOf('?') : text.length();
    String name = text.substring(0, query);
    if (name.startsWith("file:")) {
      name = PercentEscapes.decode(name.replaceFirst("^file:(//(localhost)?(?=/))?", ""));
    }
    if (name.isEmpty() || name.equals(":memory:") || text.contains("mode=memory")) {
      throw Failure.usage("a database in memory would be lost when the command ends; name a file");
    }
    if (UNEXPANDED.matcher(name).find()) {
      throw Failure.usage(
          "the database's path holds a quote, a ~ or a variable that nothing has replaced; write it"
              + " out, or start it with ./ if it is meant as it stands");
    }
    Path path = terminal.folder().resolve(name);
    if (Files.isDirectory(path)) {
      throw Failure.usage(terminal.show(path) + " is a folder; name the database's file");
    }
    return new SqliteFile(path, terminal.show(path), text.substring(query));
  }

  @Override
  public Dialect dialect() {
    return Dialect.SQLITE;
  }

  @Override
  public boolean create() throws IOException {
    if (Files.exists(path)) {
      return false;
    }
    Files.createDirectories(Objects.requireNonNull(path.getParent()));
    // An empty file is an empty database. Appending spares one that another process just made.
    Files.write(path, new byte[0], StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    return true;
  }

  @Override
  public Connection connect() {
    if (!Files.isRegularFile(path)) {
      throw new Failure(
          ExitCode.UNREACHABLE, "there is no database " + this + "; create it with: setup");
    }
    SQLiteConfig config = new SQLiteConfig();
    config.enforceForeignKeys(true);
    config.setBusyTimeout(BUSY_MILLIS);
    try {
      return config.createConnection("jdbc:sqlite:" + path.toUri() + settings);
    } catch (SQLException e) {
      throw new Failure(ExitCode.UNREACHABLE, "cannot open " + this + ": " + e.getMessage());
    }
  }

  @Override
  public String toString() {
    return shown;
  }
}
