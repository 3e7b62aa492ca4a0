package dev.querybundle.internal.migration;

import dev.querybundle.internal.migration.HistoryRow.Halfway;
import dev.querybundle.internal.migration.HistoryRow.State;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** The history table. Its format is a promise to later releases; see docs/migrations.md. */
record History(Backend backend) {
  static final String TABLE = "querybundle_history";
  static final int FORMAT = 1;

  private static final String COLUMNS =
      """
       (
        id TEXT NOT NULL PRIMARY KEY,
        format INTEGER NOT NULL,
        description TEXT NOT NULL,
        script TEXT NOT NULL,
        checksum TEXT NOT NULL,
        state TEXT NOT NULL,
        changed_at TEXT NOT NULL,
        done INTEGER NOT NULL,
        in_doubt INTEGER NOT NULL,
        done_checksum TEXT NOT NULL
      )\
      """;

  boolean exists() throws SQLException {
    return backend.tables().contains(TABLE);
  }

  void createIfMissing() throws SQLException {
    if (!exists()) {
      backend.createHistory(COLUMNS);
    }
  }

  List<HistoryRow> read() throws SQLException {
    return backend.session().list("SELECT * FROM " + backend.qualified(TABLE), History::row);
  }

  void put(HistoryRow row) throws SQLException {
    remove(row.id());
    Instant changedAt = Objects.requireNonNullElseGet(row.changedAt(), Instant::now);
    backend
        .session()
        .update(
            "INSERT INTO "
                + backend.qualified(TABLE)
                + " (id, format, description, script,"
                + " checksum, state, changed_at, done, in_doubt, done_checksum)"
                + " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            row.id(),
            FORMAT,
            row.description(),
            row.script(),
            row.checksum(),
            row.state().key(),
            changedAt.truncatedTo(ChronoUnit.MILLIS).toString(),
            row.halfway().done(),
            row.halfway().inDoubt() ? 1 : 0,
            row.halfway().checksum());
  }

  /** Returns a row to what it was before its script started. */
  void forgetAttempt(HistoryRow row) throws SQLException {
    if (row.state() == State.REVERTING) {
      put(row.with(State.APPLIED, Halfway.NONE));
    } else {
      remove(row.id());
    }
  }

  private void remove(String id) throws SQLException {
    backend.session().update("DELETE FROM " + backend.qualified(TABLE) + " WHERE id = ?", id);
  }

  private static HistoryRow row(ResultSet row) throws SQLException {
    int format = row.getInt("format");
    if (format != FORMAT) {
      throw Refusals.refused(
          TABLE
              + " has format "
              + format
              + ", and this release of QueryBundle reads only format "
              + FORMAT
              + "; use a later release");
    }
    String id = row.getString("id");
    try {
      if (!id.startsWith("R") && !id.matches("[VB][0-9]+(\\.[0-9]+)*")) {
        throw new IllegalArgumentException(id);
      }
      return new HistoryRow(
          id,
          row.getString("description"),
          row.getString("script"),
          row.getString("checksum"),
          State.valueOf(row.getString("state").toUpperCase(Locale.ROOT)),
          Instant.parse(row.getString("changed_at")),
          new Halfway(
              row.getInt("done"), row.getInt("in_doubt") != 0, row.getString("done_checksum")));
    } catch (IllegalArgumentException | DateTimeParseException e) {
      throw Refusals.refused(
          "the row \""
              + id
              + "\" of "
              + TABLE
              + " has an id, state or changed_at that is not"
              + " valid; put it back as it was");
    }
  }
}
