package dev.querybundle.internal.migration;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.script.Script;
import dev.querybundle.internal.script.ScriptExecutor;
import dev.querybundle.spi.Table;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** What migrating needs of one kind of database. No method waits for a lock for long. */
public interface Backend {
  OneOffSql session();

  /** The schema that holds the history, or would; empty if there is none. */
  String home() throws SQLException;

  /** The name, fit for SQL, of a table that is or would be beside the history. */
  String qualified(String table) throws SQLException;

  /** The names of the tables and views beside the history, without the engine's own. */
  List<String> tables() throws SQLException;

  /** Those of the compiled tables that exist in other schemas, unless some history covers them. */
  List<String> tablesElsewhere(List<Table> compiled) throws SQLException;

  /** The readable tables of this name, qualified, unless the client has chosen where to migrate. */
  default List<String> namesakes(String table) throws SQLException {
    return List.of();
  }

  void createHistory(String definition) throws SQLException;

  /** The live table or view that stands where a compiled one should. */
  Optional<LiveTable> describe(Table table) throws SQLException;

  /** Whether the caller has a transaction open, through JDBC or by sending BEGIN. */
  boolean inCallersTransaction() throws SQLException;

  /** Begins a transaction that keeps out other migrators, unless one of them is at work. */
  boolean tryBegin() throws SQLException;

  /** Commits, unless readers are in the way; then the transaction stays open. */
  boolean tryCommit() throws SQLException;

  /** Rolls back if a transaction is open. */
  void rollback() throws SQLException;

  /** Whether a lock can outlast a transaction, as it cannot behind a transaction pooler. */
  boolean canHold() throws SQLException;

  /**
   * Inside a transaction, takes a lock that lasts until {@link #release} or the process's death.
   * Taking it again does nothing.
   */
  boolean tryHold() throws SQLException;

  /** Outside a transaction, gives up that lock if it is held. */
  void release() throws SQLException;

  /** Whether a failure only means that another connection is in the way. */
  boolean isBusy(SQLException failure);

  /** Prepares to run a script. */
  ScriptExecutor executor(Script script) throws SQLException;
}
