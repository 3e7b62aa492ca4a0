package dev.querybundle.internal.postgres;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.TransactionOptions.Isolation;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Cursor;
import dev.querybundle.internal.jdbc.CursorGuard;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.Handover;
import dev.querybundle.internal.jdbc.JdbcWork;
import dev.querybundle.internal.jdbc.JoinedCommands;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.jdbc.RenderedStatement;
import dev.querybundle.internal.jdbc.Savepoint;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.TransactionScope;
import dev.querybundle.internal.jdbc.Watchdog;
import dev.querybundle.internal.sql.Tokens;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.util.Map;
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

  private @Nullable SchemaTypes schemaTypes;
  private @Nullable InlineSavepoint riding;
  private @Nullable String lentTransaction;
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

  @Override
  public boolean isRemote() {
    return true;
  }

  SchemaTypes schemaTypes() {
    if (schemaTypes == null) {
      schemaTypes = new SchemaTypes(this);
    }
    return schemaTypes;
  }

  @Override
  public void afterUnknownWork() {
    schemaTypes().forget();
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
    lentTransaction = null;
    connection().setAutoCommit(false);
    return true;
  }

  @Override
  protected void configure(@Nullable Isolation isolation, boolean readOnly) throws SQLException {
    control(
        "SET TRANSACTION"
            + (isolation == null ? "" : " ISOLATION LEVEL " + isolation.name().replace('_', ' '))
            + (readOnly ? " READ ONLY" : ""));
    // Behind a wrapper, an old driver's autosave cannot be kept from undoing that.
    if (readOnly && driver == null && !text("SHOW transaction_read_only").equals("on")) {
      throw new QueryException(
          ErrorCode.INVALID_OPTIONS,
          "this pgjdbc cannot make a transaction read-only with cleanupSavepoints on; turn that off, or upgrade the driver");
    }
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
    SQLWarning earlier = Standbys.lastOf(physical().getWarnings());
    connection().commit();
    Standbys.checkConfirmed(earlier == null ? physical().getWarnings() : earlier.getNextWarning());
    connection().setAutoCommit(true);
  }

  @Override
  public @Nullable ResultSet execute(PreparedStatement statement, boolean onlyReads)
      throws SQLException {
    ResultSet rows = super.execute(statement, onlyReads);
    if (!onlyReads) {
      Standbys.checkConfirmed(statement.getWarnings());
    }
    return rows;
  }

  /** The server's warning is not enough, since {@code client_min_messages} can hide it. */
  @Override
  public boolean commitsWaitForStandbys() {
    try {
      return !text("SHOW synchronous_standby_names").isEmpty();
    } catch (SQLException e) {
      markBroken();
      return true;
    }
  }

  @Override
  protected @Nullable String doubtAboutCommit(SQLException failure, boolean committing) {
    return failure instanceof Standbys.Unconfirmed ? UNCONFIRMED : null;
  }

  @Override
  protected void restartTransaction() throws SQLException {
    control("ROLLBACK; BEGIN READ ONLY");
  }

  @Override
  protected <T> T outsideEmptyTransaction(JdbcWork<T> work) throws SQLException {
    Connection physical = physical();
    if (physical.getAutoCommit() || hasOpenTransaction()) {
      return work.run();
    }
    physical.setAutoCommit(true);
    try {
      return work.run();
    } finally {
      if (!physical.isClosed()) {
        physical.setAutoCommit(false);
      }
    }
  }

  @Override
  protected Handover handOver(boolean hasWork) throws SQLException {
    return new PostgresHandover(this, hasWork);
  }

  /** Reading them must not begin a transaction, after which JDBC refuses to configure one. */
  @Override
  protected Map<String, String> settings() throws SQLException {
    return outsideEmptyTransaction(() -> SessionSettings.read(this));
  }

  @Override
  protected void set(String setting, String value) throws SQLException {
    SessionSettings.write(this, setting, value);
  }

  @Override
  protected void rollBack() throws SQLException {
    // Plain JDBC may have turned autocommit on.
    if (!connection().getAutoCommit()) {
      connection().rollback();
      connection().setAutoCommit(true);
    }
  }

  /** Notes the id of a transaction that plain JDBC is about to be let into. */
  void noteLent(String transactionId) {
    lentTransaction = transactionId;
  }

  @Override
  protected boolean wasCommittedEarly() throws SQLException {
    String id = lentTransaction;
    return id != null
        && "committed".equals(text("SELECT pg_catalog.txid_status(" + Long.parseLong(id) + ")"));
  }

  /**
   * The driver sends its BEGIN ahead of the first statement, without waiting. If a cancel hit that
   * BEGIN, the statement would commit by itself and yet be reported as stopped.
   */
  @Override
  public void beforeEachWrite() throws SQLException {
    if (watchdog() != null && !connection().getAutoCommit() && !hasOpenTransaction()) {
      controlUncancelled("SHOW transaction_read_only");
    }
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

  /**
   * In tgtype, 1 is FOR EACH ROW and 2 is BEFORE. A partition or a child may have triggers too. A
   * default, a check or a policy may call a volatile function, which may write unless it is in C
   * (languages 12 and 13).
   */
  @Override
  protected boolean isPlainTable(Tokens name) throws SQLException {
    return new OneOffSql(connection())
        .isTrue(
            """
            WITH RECURSIVE family (id) AS (SELECT pg_catalog.to_regclass(?)::oid
              UNION SELECT inhrelid FROM pg_catalog.pg_inherits JOIN family ON inhparent = id)
            SELECT bool_and(relkind IN ('r', 'p') AND NOT relhasrules AND NOT EXISTS (
              SELECT FROM pg_catalog.pg_trigger WHERE tgrelid = id AND tgtype & 3 <> 1
              UNION ALL SELECT FROM pg_catalog.pg_depend part JOIN pg_catalog.pg_depend call USING (classid, objid)
              JOIN pg_catalog.pg_proc p ON call.refclassid = p.tableoid AND call.refobjid = p.oid
              WHERE part.refclassid = c.tableoid AND part.refobjid = id AND part.classid <> 'pg_catalog.pg_trigger'::regclass
                AND p.provolatile = 'v' AND p.prolang NOT IN (12, 13)))
            FROM family JOIN pg_catalog.pg_class c ON c.oid = id
            """,
            name.joined(""));
  }

  @Override
  protected Savepoint savepointForCommands(boolean inOwnTransaction) throws SQLException {
    if (!joinsStatements()) {
      return super.savepointForCommands(inOwnTransaction);
    }
    sendDueSavepoint();
    boolean mayStand =
        inOwnTransaction && savepointsLeftStanding < InlineSavepoint.MAX_LEFT_STANDING;
    riding =
        mayStand
            ? InlineSavepoint.toBeLeftStanding(this, ++savepointsLeftStanding)
            : InlineSavepoint.toBeReleased(this);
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

  @Override
  public @Nullable JoinedCommands joinCommands() {
    return joinsStatements() ? new JoinedText(this) : null;
  }

  /** The driver then has the server describe every statement of a text before it runs the first. */
  private boolean describesFirst() {
    return driver != null && driver.getPrepareThreshold() < 0;
  }

  /** The savepoint that must be set before anything else is sent. */
  @Nullable InlineSavepoint dueSavepoint() {
    return riding == null || riding.isSent() ? null : riding;
  }

  @Override
  public boolean isSavepointDue() {
    return dueSavepoint() != null;
  }

  void sendDueSavepoint() throws SQLException {
    InlineSavepoint due = dueSavepoint();
    if (due != null) {
      due.send();
    }
  }

  void forget(InlineSavepoint ended) {
    if (ended.equals(riding)) {
      riding = null;
    }
  }

  @Override
  public void beforeWrite() throws SQLException {
    sendDueSavepoint();
  }

  /** What the server last reported for one of its settings; empty if the driver will not tell. */
  String reported(String setting) {
    String value = driver == null ? null : driver.getParameterStatus(setting);
    return value == null ? "" : value;
  }

  /** With autosave, the driver would run it inside a savepoint whose release undoes its effect. */
  @Override
  protected void control(String sql) throws SQLException {
    sendDueSavepoint();
    if (driver == null || driver.getAutosave() == AutoSave.NEVER) {
      runEach(sql);
      return;
    }
    AutoSave found = driver.getAutosave();
    driver.setAutosave(AutoSave.NEVER);
    try {
      runEach(sql);
    } finally {
      driver.setAutosave(found);
    }
  }

  /** For a statement that would fail the whole transaction if a cancel hit it. */
  void controlUncancelled(String sql) throws SQLException {
    Watchdog watchdog = watchdog();
    Watchdog.Activity found =
        watchdog == null ? null : watchdog.switchTo(Watchdog.Activity.CLEAN_UP);
    try {
      control(sql);
    } finally {
      if (watchdog != null && found != null) {
        watchdog.switchTo(found);
      }
    }
  }

  private void runEach(String sql) throws SQLException {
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
      execute(statement, false);
    }
  }

  String text(String query) throws SQLException {
    return new OneOffSql(connection()).text(query);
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
    if (!streamsOwnTransaction() && !begin(false)) {
      return false;
    }
    StreamTransaction.join(this);
    return true;
  }

  @Override
  public void endStream() throws SQLException {
    if (StreamTransaction.leave(this)) {
      try {
        commit(true);
      } catch (SQLException e) {
        if (!connection().isClosed()) {
          abandonTransaction();
        }
        throw e;
      }
    }
  }

  @Override
  public CursorGuard guard(Cursor cursor, Command command) {
    StreamTransaction own = StreamTransaction.of(physical());
    return own != null && (isShared() || !RenderedStatement.onlyReads(command.effect()))
        ? own.guard(this)
        : CursorGuard.NONE;
  }

  @Override
  public boolean streamsOwnTransaction() {
    return StreamTransaction.of(physical()) != null;
  }

  @Override
  protected void cancelStatement() throws SQLException {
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
    TransactionScope scope = scope();
    if (READ_ONLY_TRANSACTION.equals(failure.getSQLState())
        && (scope == null || !scope.isReadOnly())) {
      // The server may have become a standby; a new connection would look for the primary.
      markBroken();
    }
    if (schemaTypes().mayExplain(failure)) {
      return Failures.of(
          ErrorCode.SERIALIZATION_FAILURE,
          subject,
          "a concurrent change of the schema may have altered this statement's types; run the transaction again",
          failure);
    }
    return PostgresErrors.translate(failure, subject, isClosed());
  }
}
