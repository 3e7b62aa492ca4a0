package dev.querybundle.internal.sqlite;

import dev.querybundle.QueryException;
import dev.querybundle.TransactionOptions.Isolation;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Cursor;
import dev.querybundle.internal.jdbc.CursorGuard;
import dev.querybundle.internal.jdbc.Handover;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.jdbc.Prepared;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.TransactionScope;
import dev.querybundle.internal.jdbc.Watchdog;
import dev.querybundle.internal.sql.Tokens;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteErrorCode;

/**
 * A SQLite connection in use. Transactions are run by cached SQL, since the driver's own {@code
 * commit} parses two statements and begins the next transaction at once.
 */
final class SqliteSession extends Session {
  private static final String LOST = "querybundle_lost";
  private static final String PROBE = "querybundle_probe";

  /** Null behind a wrapper that will not unwrap; then every fast path is off. */
  private final @Nullable SQLiteConnection driver;

  private final ConnectionState state;
  private final PrivateNames privateNames = new PrivateNames();
  private boolean inOwnTransaction;
  private boolean queryOnly;
  private boolean markedReadOnly;
  private boolean beganReadOnly;
  private boolean lastMayWrite;
  private @Nullable SQLException prepareFailure;

  SqliteSession(Connection connection) throws SQLException {
    super(connection);
    this.driver = TrackedConnection.driverOf(connection);
    this.state = driver == null ? new ConnectionState() : ConnectionState.of(driver);
  }

  @Override
  public Connection physical() {
    return driver == null ? connection() : driver;
  }

  @Override
  public boolean isRemote() {
    return false;
  }

  Prepared prepare(String sql, boolean worthCaching) throws SQLException {
    if (!worthCaching) {
      schemaMayHaveChanged();
    }
    try {
      if (!worthCaching || driver == null) {
        return new Prepared(StatementCache.compile(connection(), sql));
      }
      showWrapperThatWeWork(driver);
      return state.statements.prepare(driver, sql);
    } catch (SQLException e) {
      prepareFailure = e;
      throw e;
    }
  }

  /**
   * A pool rolls back an abandoned transaction only if it saw a statement run, and otherwise
   * commits it. So in a transaction that is not ours to end, the wrapper sees an empty one.
   */
  private void showWrapperThatWeWork(SQLiteConnection physical) throws SQLException {
    if (physical != connection() && !inOwnTransaction && !physical.getAutoCommit()) {
      try (Statement empty = connection().createStatement()) {
        empty.executeUpdate("");
      }
    }
  }

  @Override
  public @Nullable ResultSet execute(PreparedStatement statement, boolean onlyReads)
      throws SQLException {
    lastMayWrite = !onlyReads;
    if (!onlyReads && !inOwnTransaction && connection().getAutoCommit()) {
      refuseUnfinishedWrite();
    }
    return executeAlone(statement, onlyReads);
  }

  /**
   * SQLite commits nothing while a statement that writes is unfinished, and says nothing of it
   * either. But it does refuse a savepoint then.
   */
  private void refuseUnfinishedWrite() throws SQLException {
    control("SAVEPOINT " + PROBE);
    try {
      control("RELEASE " + PROBE);
    } catch (SQLException e) {
      // Interrupted. The savepoint may be a transaction, which would swallow later writes.
      state.releaseIsDue = true;
      throw e;
    }
  }

  private @Nullable ResultSet executeAlone(PreparedStatement statement, boolean onlyReads)
      throws SQLException {
    if (driver == null || !driver.getAutoCommit()) {
      return step(statement, onlyReads);
    }
    // With autocommit on, the driver follows a statement with a BEGIN and a COMMIT. An interrupt
    // between the two would fail work that is done, and leave a transaction to swallow later
    // writes.
    tellDriver(driver, false);
    try {
      return step(statement, onlyReads);
    } finally {
      tellDriver(driver, true);
    }
  }

  /**
   * Sets the driver's idea of autocommit, and runs no SQL. With a transaction mode and {@code
   * jdbc.explicit_readonly}, it would commit and begin again ahead of the next statement.
   */
  private static void tellDriver(SQLiteConnection driver, boolean autoCommit) {
    driver.getConnectionConfig().setAutoCommit(autoCommit);
    driver.setCurrentTransactionMode(null);
  }

  private @Nullable ResultSet step(PreparedStatement statement, boolean onlyReads)
      throws SQLException {
    return onlyReads ? statement.executeQuery() : super.execute(statement, false);
  }

  /** A transaction that reads and then writes fails with BUSY at once unless it is IMMEDIATE. */
  @Override
  protected boolean begin(boolean writing) throws SQLException {
    if (!connection().getAutoCommit()) {
      return false;
    }
    setInOwnTransaction(true);
    try {
      control(writing && !isMarkedReadOnly() ? "BEGIN IMMEDIATE" : "BEGIN");
      return true;
    } catch (SQLException e) {
      setInOwnTransaction(false);
      if (SqliteErrors.saysTransactionIsOpen(e)) {
        return false;
      }
      throw e;
    }
  }

  /** Tells the driver too, which otherwise tries a BEGIN and COMMIT after every statement. */
  private void setInOwnTransaction(boolean inside) throws SQLException {
    inOwnTransaction = inside;
    if (driver != null) {
      tellDriver(driver, !inside);
      // By now a no-op for the driver, but a pool's wrapper remembers the setting for itself.
      connection().setAutoCommit(!inside);
    }
  }

  /** SQLite is always serializable, and {@link #beforeWrite} enforces read-only. */
  @Override
  protected void configure(@Nullable Isolation isolation, boolean readOnly) {
    if (readOnly && !state.inReadOnlyTransaction) {
      state.inReadOnlyTransaction = true;
      beganReadOnly = true;
    }
  }

  /** Put off until needed, since the pragma makes SQLite prepare every statement again. */
  @Override
  public void beforeWrite() throws SQLException {
    beforeEachWrite();
    TransactionScope scope = scope();
    if (scope != null
        && scope.isReadOnly()
        && !queryOnly
        && Pragmas.read(connection(), "query_only").equals("0")) {
      run("PRAGMA query_only = ON");
      queryOnly = true;
    }
  }

  /** A batch's items may come from a stream that was opened after the batch began. */
  @Override
  public void beforeEachWrite() throws SQLException {
    state.cursors.readAllToEnd();
  }

  @Override
  protected void endReadOnly() throws SQLException {
    if (beganReadOnly) {
      beganReadOnly = false;
      state.inReadOnlyTransaction = false;
    }
    if (queryOnly) {
      run("PRAGMA query_only = OFF");
      queryOnly = false;
    }
  }

  @Override
  protected void commit(boolean verify) throws SQLException {
    control("COMMIT");
    setInOwnTransaction(false);
  }

  @Override
  protected void rollBack() throws SQLException {
    state.rollBackIsDue = false;
    try {
      control("ROLLBACK");
    } catch (SQLException e) {
      if (!SqliteErrors.saysNoTransactionIsOpen(e)) {
        // An interrupt holds for as long as any statement is open, and stops a ROLLBACK too.
        state.rollBackIsDue = true;
        throw e;
      }
    } finally {
      setInOwnTransaction(false);
    }
  }

  @Override
  protected void restartTransaction() throws SQLException {
    // One call of the driver, so that no statement of the application's can commit in between.
    try (Statement statement = physical().createStatement()) {
      statement.executeUpdate("SAVEPOINT " + PROBE + "; ROLLBACK; BEGIN");
    }
  }

  @Override
  protected Handover handOver(boolean hasWork) throws SQLException {
    return new SqliteHandover(connection(), driver);
  }

  @Override
  protected Map<String, String> settings() throws SQLException {
    return Pragmas.settings(connection());
  }

  @Override
  protected void set(String setting, String value) throws SQLException {
    run("PRAGMA " + setting + " = " + value);
    if (setting.equals("locking_mode")) {
      // The file stays locked until it is next read.
      run("PRAGMA schema_version");
    }
  }

  @Override
  public CursorGuard guard(Cursor cursor, Command command) throws SQLException {
    return state.cursors.add(cursor, command.sql(), physical(), isShared());
  }

  @Override
  public void abandonTransaction() throws SQLException {
    rollBack();
    if (!connection().getAutoCommit()) {
      // Behind a wrapper that will not unwrap, the driver insists on a transaction to commit.
      run("BEGIN");
      connection().setAutoCommit(true);
    }
  }

  @Override
  public boolean hasOpenTransaction() throws SQLException {
    if (!connection().getAutoCommit()) {
      return true;
    }
    // The rollback would undo such a write.
    refuseUnfinishedWrite();
    if (!begin(false)) {
      return true;
    }
    rollBack();
    return false;
  }

  @Override
  public List<String> privateNames() throws SQLException {
    return privateNames.of(connection());
  }

  /** A file that was opened read-only needs no help, and its temporary tables can be written. */
  @Override
  public boolean isMarkedReadOnly() throws SQLException {
    return markedReadOnly
        || (state.inReadOnlyTransaction && !beganReadOnly)
        || (driver != null
            && driver.getDatabase().getConfig().isExplicitReadOnly()
            && driver.isReadOnly());
  }

  @Override
  public void markReadOnly() {
    markedReadOnly = true;
  }

  /** SQLite takes the lock, and keeps it, before it sees that a transaction is open. */
  @Override
  public void lockForWriting() throws SQLException {
    try {
      control("BEGIN IMMEDIATE");
    } catch (SQLException e) {
      if (!SqliteErrors.saysTransactionIsOpen(e)) {
        throw e;
      }
    }
  }

  @Override
  public void checkSettings(String subject) throws SQLException {
    if (!state.settingsChecked) {
      Pragmas.refuseHarmful(connection(), subject);
      state.settingsChecked = true;
    }
  }

  @Override
  public boolean commitsEachStatement() {
    return false;
  }

  @Override
  protected void control(String sql) throws SQLException {
    Prepared prepared = prepare(sql, true);
    try {
      executeAlone(prepared.statement(), false);
      prepared.release();
    } catch (SQLException | RuntimeException | Error e) {
      prepared.discard(e);
      throw e;
    }
  }

  /**
   * Some errors make SQLite roll back the whole transaction, after which each statement would
   * commit by itself. A BEGIN that succeeds shows that, and gives the rollback that is due
   * something to undo.
   */
  @Override
  public void afterUnknownWork() {
    schemaMayHaveChanged();
    state.lookIsDue = false;
    try {
      if (scope() != null || !connection().getAutoCommit()) {
        run("BEGIN");
        state.transactionsLost++;
        if (!inOwnTransaction) {
          run("SAVEPOINT " + LOST);
          state.mayBeInLostTransaction = true;
        }
      }
    } catch (SQLException e) {
      if (!SqliteErrors.saysTransactionIsOpen(e)) {
        state.lookIsDue = !inOwnTransaction;
        state.transactionsLost += scope() == null ? 0 : 1;
      }
    }
  }

  /** The savepoint in the stand-in transaction lasts until the owner commits or rolls back. */
  @Override
  public boolean isInLostTransaction() throws SQLException {
    if (state.rollBackIsDue) {
      rollBack();
    }
    if (state.releaseIsDue) {
      releaseProbe();
    }
    if (state.lookIsDue) {
      afterUnknownWork();
    }
    if (state.mayBeInLostTransaction) {
      try {
        run("ROLLBACK TO " + LOST);
      } catch (SQLException e) {
        if (!SqliteErrors.saysNoSuchSavepoint(e)) {
          throw e;
        }
        state.mayBeInLostTransaction = false;
      }
    }
    return state.mayBeInLostTransaction;
  }

  private void releaseProbe() throws SQLException {
    try {
      control("RELEASE " + PROBE);
    } catch (SQLException e) {
      if (!SqliteErrors.saysNoSuchSavepoint(e)) {
        throw e;
      }
    }
    state.releaseIsDue = false;
  }

  @Override
  protected int transactionsLost() {
    return state.transactionsLost;
  }

  /** A trigger of any kind counts, since RAISE(FAIL) keeps what the statement has written. */
  @Override
  protected boolean isPlainTable(Tokens name) throws SQLException {
    return name.size() == 1
        && new OneOffSql(connection())
            .isTrue(
                """
                SELECT min(type IN ('table', 'index') AND rootpage > 0)
                FROM (SELECT * FROM sqlite_master UNION ALL SELECT * FROM sqlite_temp_master)
                WHERE tbl_name = ? COLLATE NOCASE
                """,
                name.name(0));
  }

  @Override
  public boolean streamsWrites() {
    return false;
  }

  @Override
  protected void cancelStatement() throws SQLException {
    try (Statement any = physical().createStatement()) {
      any.cancel();
    }
  }

  @Override
  protected @Nullable Runnable watchLockWaits(Watchdog heeded) throws SQLException {
    int millis = driver == null ? 0 : Integer.parseInt(Pragmas.read(connection(), "busy_timeout"));
    return millis == 0 ? null : LockWait.install(this, heeded, millis);
  }

  private void schemaMayHaveChanged() {
    privateNames.mayHaveChanged();
    state.views.clear();
  }

  boolean isView(String name) {
    return state.views.computeIfAbsent(name, unused -> ViewWrite.isView(connection(), name));
  }

  /** The rows that the connection has changed, its triggers' included. */
  long totalChanges() throws SQLException {
    Prepared prepared = prepare("SELECT total_changes()", true);
    long changes;
    try (ResultSet row = prepared.statement().executeQuery()) {
      changes = row.next() ? row.getLong(1) : 0;
    } catch (SQLException | RuntimeException | Error e) {
      prepared.discard(e);
      throw e;
    }
    prepared.release();
    return changes;
  }

  boolean isKnownUtf8() throws SQLException {
    if (state.utf8 == null
        && driver != null
        && !Pragmas.read(connection(), "schema_version").equals("0")) {
      state.utf8 = Pragmas.read(connection(), "encoding").equals("UTF-8");
    }
    return state.utf8 != null && state.utf8;
  }

  /** Prepared, since after a plain statement sqlite-jdbc refuses to change its read-only mark. */
  void run(String sql) throws SQLException {
    new OneOffSql(connection()).text(sql);
  }

  /** Deleting the journal, or a sync, can fail when the changes are already in the file. */
  @Override
  protected @Nullable String doubtAboutCommit(SQLException failure, boolean committing) {
    return SqliteErrors.primaryCodeOf(failure) == SQLiteErrorCode.SQLITE_IOERR
            && (committing || (lastMayWrite && scope() == null && isInAutoCommit()))
        ? "the file failed during a commit, which may have happened"
        : null;
  }

  private boolean isInAutoCommit() {
    try {
      return connection().getAutoCommit();
    } catch (SQLException e) {
      return true;
    }
  }

  @Override
  protected QueryException classify(SQLException failure, String subject) {
    boolean beforeBinding = failure.equals(prepareFailure);
    prepareFailure = null;
    return SqliteErrors.translate(
        failure, subject, beforeBinding ? SqliteVersion.hint(connection(), failure) : null);
  }
}
