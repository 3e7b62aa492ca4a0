package dev.querybundle.internal.migration;

import dev.querybundle.internal.migration.HistoryRow.State;
import dev.querybundle.spi.Migration;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;

/** The history table. Its format is a promise to later releases; see docs/migrations.md. */
public record History(Backend backend) {
  public static final String TABLE = "querybundle_history";
  private static final int FORMAT = 1;

  private static final Pattern ID = Pattern.compile("(?s)R.*|[VB][0-9]+(\\.[0-9]+)*");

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
        done_checksum TEXT NOT NULL,
        doubt_checksum TEXT NOT NULL
      )\
      """;

  /** Returns whether it was missing. */
  boolean createIfMissing() throws SQLException {
    boolean missing = !backend.tables().contains(TABLE);
    if (missing) {
      backend.createHistory(COLUMNS);
    }
    return missing;
  }

  List<HistoryRow> read() throws SQLException {
    return backend.session().list("SELECT * FROM " + backend.qualified(TABLE), History::row);
  }

  /** Whether just so many migrations are recorded and finished: the one, and not yet the other. */
  boolean standsBetween(Migration done, Migration next, long recorded) throws SQLException {
    return backend
        .session()
        .isTrue(
            "SELECT count(*) = ? AND count(*) FILTER (WHERE id = ? AND checksum = ?) = 1"
                + " AND count(*) FILTER (WHERE id = ? OR state IN ('applying', 'reverting')) = 0 FROM "
                + backend.qualified(TABLE)
                + " WHERE state <> 'reverted'",
            recorded,
            HistoryRow.idOf(done),
            done.checksum(),
            HistoryRow.idOf(next));
  }

  void put(HistoryRow row) throws SQLException {
    backend.session().update("DELETE FROM " + backend.qualified(TABLE) + " WHERE id = ?", row.id());
    Instant changedAt = Objects.requireNonNullElseGet(row.changedAt(), Instant::now);
    backend
        .session()
        .update(
            "INSERT INTO "
                + backend.qualified(TABLE)
                + " (id, format, description, script,"
                + " checksum, state, changed_at, done, done_checksum, doubt_checksum)"
                + " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            row.id(),
            FORMAT,
            row.description(),
            row.script(),
            row.checksum(),
            row.state().key(),
            changedAt.truncatedTo(ChronoUnit.MILLIS).toString(),
            row.progress().done(),
            row.progress().checksum(),
            row.progress().doubtChecksum());
  }

  /** Returns a row to what it was before its script started. */
  void forgetAttempt(HistoryRow row) throws SQLException {
    put(
        row.with(
            row.state() == State.REVERTING ? State.APPLIED : State.REVERTED, PartialProgress.NONE));
  }

  private static HistoryRow row(ResultSet row) throws SQLException {
    int format = row.getInt("format");
    if (format != FORMAT) {
      throw MigrationErrors.refused(
          TABLE
              + " has format "
              + format
              + ", and this release of QueryBundle reads only format "
              + FORMAT
              + "; use a later release");
    }
    String id = row.getString("id");
    try {
      if (!ID.matcher(id).matches()) {
        throw new IllegalArgumentException(id);
      }
      return new HistoryRow(
          id,
          row.getString("description"),
          row.getString("script"),
          row.getString("checksum"),
          State.valueOf(row.getString("state").toUpperCase(Locale.ROOT)),
          Instant.parse(row.getString("changed_at")),
          new PartialProgress(
              row.getInt("done"), row.getString("done_checksum"), row.getString("doubt_checksum")));
    } catch (IllegalArgumentException | DateTimeParseException e) {
      throw MigrationErrors.refused(
          "the row \""
              + id
              + "\" of "
              + TABLE
              + " has an id, state or changed_at that is not"
              + " valid; put it back as it was");
    }
  }
}
