package dev.querybundle.internal.postgres;

import dev.querybundle.QueryException;
import dev.querybundle.TransactionOptions.Isolation;
import dev.querybundle.internal.jdbc.Savepoint;
import dev.querybundle.internal.jdbc.Scope;
import dev.querybundle.internal.jdbc.Session;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.jdbc.AutoSave;
import org.postgresql.jdbc.PreferQueryMode;

/**
 * A PostgreSQL connection in use. Nothing is set on the server beyond a transaction's end, so a
 * pooler may hand the next transaction to another backend.
 */
final class PostgresSession extends Session {
  private static final String ACTIVE_TRANSACTION = "25001";
  private static final String READ_ONLY_TRANSACTION = "25006";

  /** Null behind a wrapper that will not unwrap; then there is no COPY and no cancelling. */
  private final @Nullable PGConnection driver;

  private @Nullable RidingSavepoint riding;
  private int savepointsLeftStanding;

  PostgresSession(Connection connection) throws SQLException {
    super(connection);
    this.driver =
        connection.isWrapperFor(PGConnection.class) ? connection.unwrap(PGConnection.class) : null;
  }

  @Nullable PGConnection driver() {
    return driver;
  }

  @Override
  public Connection physical() {
    return driver instanceof Connection own ? own : connection();
  }

  boolean inlinesValues() {
    return driver != null && driver.getPreferQueryMode() == PreferQueryMode.SIMPLE;
  }

  boolean isInTransaction() throws SQLException {
    return !connection().getAutoCommit() || hasOpenTransaction();
  }

  /**
   * A BEGIN that was sent as SQL is invisible to {@code getAutoCommit}. The driver does know, and
   * tells by refusing to set read-only, even to the value that it has.
   */
  @Override
  public boolean hasOpenTransaction() throws SQLException {
    try {
      physical().setReadOnly(physical().isReadOnly());
      return false;
    } catch (SQLException e) {
      if (ACTIVE_TRANSACTION.equals(e.getSQLState())) {
        return true;
      }
      throw e;
    }
  }

  @Override
  protected boolean begin(boolean writing) throws SQLException {
    if (isInTransaction()) {
      return false;
    }
    savepointsLeftStanding = 0;
    connection().setAutoCommit(false);
    return true;
  }

  @Override
  protected void configure(@Nullable Isolation isolation, boolean readOnly) throws SQLException {
    control(
        "SET TRANSACTION"
            + (isolation == null ? "" : " ISOLATION LEVEL " + isolation.name().replace('_', ' '))
            + (readOnly ? " READ ONLY" : ""));
  }

  @Override
  public void limitLockWaits() throws SQLException {
    control(
        "SELECT pg_catalog.set_config('lock_timeout', '5s', true)"
            + " WHERE pg_catalog.current_setting('lock_timeout') = '0'");
  }

  @Override
  protected void commit(boolean verify) throws SQLException {
    if (verify) {
      // The server answers COMMIT of a failed transaction with a silent rollback. The SELECT
      // fails instead, and costs no round trip of its own.
      control("SELECT; COMMIT");
    }
    connection().commit();
    connection().setAutoCommit(true);
  }

  @Override
  protected void rollBack() throws SQLException {
    connection().rollback();
    connection().setAutoCommit(true);
  }

  @Override
  public void abandonTransaction() throws SQLException {
    if (isInTransaction()) {
      connection().setAutoCommit(false);
      rollBack();
    }
  }

  @Override
  public boolean isMarkedReadOnly() throws SQLException {
    return physical().isReadOnly();
  }

  @Override
  public boolean commitsEachStatement() throws SQLException {
    return connection().getAutoCommit();
  }

  @Override
  protected Savepoint savepointForCommands(boolean inOwnTransaction) throws SQLException {
    if (!joinsStatements()) {
      return super.savepointForCommands(inOwnTransaction);
    }
    sendDueSavepoint();
    boolean mayStand =
        inOwnTransaction && savepointsLeftStanding < RidingSavepoint.MAX_LEFT_STANDING;
    riding =
        mayStand
            ? RidingSavepoint.toBeLeftStanding(this, ++savepointsLeftStanding)
            : RidingSavepoint.toBeReleased(this);
    return riding;
  }

  /**
   * Whether several statements in one text act as they would apart. In simple query mode a syntax
   * error in one stops all; with autosave, the driver's own savepoints would take ours with them.
   */
  boolean joinsStatements() {
    return driver != null
        && !inlinesValues()
        && !describesFirst()
        && driver.getAutosave() == AutoSave.NEVER;
  }

  /** The driver then has the server describe every statement of a text before it runs the first. */
  private boolean describesFirst() {
    return driver != null && driver.getPrepareThreshold() < 0;
  }

  /** The savepoint that must be set before anything else is sent. */
  @Nullable RidingSavepoint dueSavepoint() {
    return riding == null || riding.isSent() ? null : riding;
  }

  @Override
  public boolean isSavepointDue() {
    return dueSavepoint() != null;
  }

  void sendDueSavepoint() throws SQLException {
    RidingSavepoint due = dueSavepoint();
    if (due != null) {
      due.send();
    }
  }

  void forget(RidingSavepoint ended) {
    if (ended.equals(riding)) {
      riding = null;
    }
  }

  @Override
  public void beforeWrite() throws SQLException {
    sendDueSavepoint();
  }

  /** Whether the server has reported this value for one of its settings. */
  boolean isReported(String setting, String value) {
    return driver != null && value.equals(driver.getParameterStatus(setting));
  }

  /** Empty if the driver will not tell. */
  String timeZone() {
    String zone = driver == null ? null : driver.getParameterStatus("TimeZone");
    return zone == null ? "" : zone;
  }

  @Override
  protected void control(String sql) throws SQLException {
    sendDueSavepoint();
    if (describesFirst()) {
      // A failed transaction refuses to describe what follows the ROLLBACK TO that would mend it.
      for (String part : sql.split("; ", -1)) {
        run(part);
      }
    } else {
      run(sql);
    }
  }

  private void run(String sql) throws SQLException {
    try (PreparedStatement statement = connection().prepareStatement(sql)) {
      statement.execute();
    }
  }

  @Override
  public boolean streamsWrites() {
    return true;
  }

  @Override
  public boolean fetchesManyRows() {
    return true;
  }

  /** The driver gives the bytes of a value of any type as they came. */
  @Override
  public long sizeOfRow(ResultSet rows) throws SQLException {
    long size = 0;
    for (int position = rows.getMetaData().getColumnCount(); position > 0; position--) {
      byte[] value = rows.getBytes(position);
      size += value == null ? 0 : value.length;
    }
    return size;
  }

  /** The driver fetches by cursor only inside a transaction. */
  @Override
  public boolean beginStream() throws SQLException {
    if (!streamOwnsTransaction() && !begin(false)) {
      return false;
    }
    StreamTransactions.join(physical());
    return true;
  }

  @Override
  public void endStream(boolean succeeded) throws SQLException {
    StreamTransactions.Fate fate = StreamTransactions.leave(physical(), succeeded);
    if (fate == StreamTransactions.Fate.ROLL_BACK) {
      rollBack();
    } else if (fate == StreamTransactions.Fate.COMMIT) {
      try {
        commit(false);
      } catch (SQLException e) {
        if (!connection().isClosed()) {
          rollBack();
        }
        throw e;
      }
    }
  }

  @Override
  public boolean streamOwnsTransaction() {
    return StreamTransactions.isOpen(physical());
  }

  @Override
  protected void cancel() throws SQLException {
    if (driver != null) {
      driver.cancelQuery();
    }
  }

  @Override
  protected boolean losesConnection(SQLException failure) {
    return PostgresErrors.saysResultIsTooLarge(failure);
  }

  @Override
  protected QueryException classify(SQLException failure, String subject) {
    Scope scope = scope();
    if (READ_ONLY_TRANSACTION.equals(failure.getSQLState())
        && (scope == null || !scope.isReadOnly())) {
      // The server may have become a standby; a new connection would look for the primary.
      markBroken();
    }
    return PostgresErrors.translate(failure, subject, isClosed());
  }
}
