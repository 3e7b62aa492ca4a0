package dev.querybundle.internal.sqlite;

import java.sql.Connection;
import java.sql.SQLException;
import org.sqlite.SQLiteErrorCode;

/** Explains errors that come of running on an older SQLite than the one that checked the SQL. */
public final class SqliteVersion {
  /** The release that the processor of this version brings. */
  public static final String OF_BUILD = "3.54";

  private SqliteVersion() {}

  /** What to add to the message of a statement that SQLite would not prepare; often nothing. */
  public static String hint(Connection connection, SQLException failure) {
    String text = String.valueOf(failure.getMessage());
    if (SqliteErrors.primaryCodeOf(failure) != SQLiteErrorCode.SQLITE_ERROR
        || text.contains("(no such column")
        || (text.contains("(no such table")
            && !text.matches(".*table: (json|pragma_|sqlite_).*"))) {
      return "";
    }
    try {
      String running = connection.getMetaData().getDatabaseProductVersion();
      return minorOf(running) >= minorOf(OF_BUILD)
          ? ""
          : " (the application's SQLite, "
              + running
              + ", is older than the build's, "
              + OF_BUILD
              + ", and may lack what this SQL uses; upgrade org.xerial:sqlite-jdbc)";
    } catch (SQLException e) {
      return "";
    }
  }

  private static int minorOf(String version) {
    return Integer.parseInt(version.split("\\.", -1)[1]);
  }
}
