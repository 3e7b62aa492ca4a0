package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.internal.postgres.PostgresUrl;
import dev.querybundle.processor.cli.output.Terminal;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;

/** The database that the user named. Its {@code toString} holds no password. */
sealed interface NamedDatabase permits SqliteFile, PostgresDatabase {
  /** Understands a JDBC URL, a libpq URL or a file's path. A refusal never repeats the text. */
  static NamedDatabase parse(String url, Terminal terminal) {
    String text = url.strip();
    if (PostgresUrl.hasScheme(text)) {
      return PostgresDatabase.parse(text, terminal);
    }
    String file = text.replaceFirst("(?i)^(jdbc:sqlite:|sqlite3?:(//)?)", "");
    boolean otherUrl =
        file.matches("(?is)(?!file:)[a-z][\\w+.-]+:.*|.*(://|:.*@|(password|host|dbname)\\s*=).*");
    if (file.isEmpty() || (otherUrl && !file.startsWith("file:"))) {
      throw Failure.usage(
          "the database URL is not understood; write postgres://user@host/name,"
              + " jdbc:postgresql://host/name, jdbc:sqlite:FILE or the path of a SQLite file");
    }
    return SqliteFile.parse(file, terminal);
  }

  Dialect dialect();

  /** Creates it if it is missing, and returns whether it was. */
  boolean create() throws SQLException, IOException;

  /** Connects, or fails with the reason. Never creates the database. */
  Connection connect();
}
