package dev.querybundle.spring;

import dev.querybundle.Db;
import dev.querybundle.QueryException;
import dev.querybundle.TransactionOptions;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.PropertyAccessorFactory;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.ConfigurableTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Spring's transactions on one data source, as a {@link Db} sees them. The starter makes one for
 * the primary data source; an application makes one for each other. Thread-safe.
 */
public final class SpringTransactions implements Db.Framework {
  private final DataSource dataSource;
  private final boolean translating;
  private final JdbcTransactions jdbc;
  private final PlatformTransactionManager manager;
  private final @Nullable PlatformTransactionManager orm;

  /** Spring makes a holder for each transaction, and drops it only after the last callback. */
  private final Map<ConnectionHolder, CommitCheck> checks =
      Collections.synchronizedMap(new WeakHashMap<>());

  /**
   * Takes part in the transactions on a data source.
   *
   * @param managers the application's, of which those for other resources are ignored. The first of
   *     the rest begins the transactions of {@link Db#transaction}
   * @param translating whether failures become Spring's {@code DataAccessException}s
   */
  public SpringTransactions(
      DataSource dataSource,
      List<? extends PlatformTransactionManager> managers,
      boolean translating) {
    this.jdbc = new JdbcTransactions(dataSource);
    this.dataSource = Objects.requireNonNull(jdbc.getDataSource());
    this.translating = translating;
    List<PlatformTransactionManager> own = new ArrayList<>(managers);
    own.add(jdbc);
    own.removeIf(each -> !manages(each, this.dataSource));
    for (PlatformTransactionManager each : own) {
      if (each instanceof ConfigurableTransactionManager configurable) {
        configurable.addListener(new Ends());
      }
    }
    this.manager = own.get(0);
    this.orm =
        own.stream()
            .filter(each -> !(each instanceof DataSourceTransactionManager))
            .findFirst()
            .orElse(null);
  }

  /** The managers of JDBC, JPA and Hibernate have this property, and no interface for it. */
  private static boolean manages(PlatformTransactionManager manager, DataSource dataSource) {
    BeanWrapper bean = PropertyAccessorFactory.forBeanPropertyAccess(manager);
    return bean.isReadableProperty("dataSource")
        && dataSource.equals(bean.getPropertyValue("dataSource"));
  }

  /**
   * Returns a {@code Db} whose calls join these transactions, and otherwise commit by themselves.
   */
  public Db db() {
    return Db.managed(new BoundDataSource(dataSource), this);
  }

  /** Like {@link #db()}, and runs the hook once on each physical connection. */
  public Db db(Db.ConnectionHook onConnect) {
    return Db.managed(new BoundDataSource(dataSource), this, onConnect);
  }

  @Override
  public boolean holdsTransaction() {
    return open() != null;
  }

  /**
   * The connection of this thread's transaction, which from now on is checked before it commits.
   */
  private @Nullable ConnectionHolder open() {
    ConnectionHolder holder = bound();
    // JPA's holder is there only in a transaction. Others are also bound for SUPPORTS, or for the
    // transaction of another resource, and nothing commits those.
    if (holder == null || (holder.isSynchronizedWithTransaction() && !jdbc.isActive())) {
      return null;
    }
    CommitCheck check = checkOf(holder);
    if (check.hasEnded()) {
      return null;
    }
    if (check.join() && TransactionSynchronizationManager.isSynchronizationActive()) {
      // For a manager that is no bean. It is asked earlier than a listener, so it can miss more.
      TransactionSynchronizationManager.registerSynchronization(
          new TransactionSynchronization() {
            @Override
            public void beforeCommit(boolean readOnly) {
              verify(holder);
            }
          });
    }
    return holder;
  }

  private @Nullable ConnectionHolder bound() {
    return (ConnectionHolder) TransactionSynchronizationManager.getResource(dataSource);
  }

  private CommitCheck checkOf(ConnectionHolder holder) {
    return checks.computeIfAbsent(holder, unused -> new CommitCheck());
  }

  /** Not a {@code TransactionException}, after which Spring would not roll back. */
  private void verify(ConnectionHolder holder) {
    try {
      checkOf(holder).verify(holder);
    } catch (QueryException e) {
      throw translate(e);
    }
  }

  @Override
  public boolean isReadOnly() {
    return TransactionSynchronizationManager.isCurrentTransactionReadOnly();
  }

  /** Past the deadline it throws what Spring's own JDBC calls do, and dooms the transaction. */
  @Override
  public @Nullable Duration timeLeft() {
    ConnectionHolder holder = bound();
    return holder != null && holder.hasTimeout() && holdsTransaction()
        ? Duration.ofMillis(holder.getTimeToLiveInMillis())
        : null;
  }

  @Override
  public Begun begin(TransactionOptions options) {
    // In a callback after a commit, REQUIRED would join the transaction that has ended.
    DefaultTransactionDefinition definition =
        new DefaultTransactionDefinition(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
    definition.setReadOnly(options.isReadOnly());
    TransactionOptions.Isolation isolation = options.isolation();
    if (isolation != null) {
      definition.setIsolationLevelName(
          DefaultTransactionDefinition.PREFIX_ISOLATION + isolation.name());
    }
    return new BegunTransaction(manager, manager.getTransaction(definition));
  }

  @Override
  public void flush() {
    if (orm != null && holdsTransaction() && !jdbc.isActive() && !isReadOnly()) {
      // A status that only takes part holds nothing, and so needs no ending.
      orm.getTransaction(
              new DefaultTransactionDefinition(TransactionDefinition.PROPAGATION_MANDATORY))
          .flush();
    }
  }

  @Override
  public RuntimeException failed(QueryException failure) {
    ConnectionHolder holder = bound();
    if (holder != null) {
      checkOf(holder).noteFailure(failure);
    }
    return translate(failure);
  }

  private RuntimeException translate(QueryException failure) {
    return translating ? DataAccessExceptions.of(failure) : failure;
  }

  /** Hears of a transaction's end after every callback that may still use it. */
  private final class Ends implements TransactionExecutionListener {
    @Override
    public void beforeCommit(TransactionExecution transaction) {
      ConnectionHolder holder = bound();
      if (holder != null && transaction.isNewTransaction()) {
        verify(holder);
        checkOf(holder).end();
      }
    }

    /** SQLite keeps open a transaction whose commit has failed, and Spring would lend it on. */
    @Override
    public void afterCommit(TransactionExecution transaction, @Nullable Throwable failure) {
      ConnectionHolder holder = bound();
      if (failure != null && holder != null && transaction.isNewTransaction() && jdbc.isActive()) {
        try {
          holder.getConnection().rollback();
        } catch (SQLException e) {
          failure.addSuppressed(e);
        }
      }
    }

    @Override
    public void beforeRollback(TransactionExecution transaction) {
      ConnectionHolder holder = bound();
      if (holder != null && transaction.isNewTransaction()) {
        checkOf(holder).end();
      }
    }
  }

  /** Any manager of this class sees the transactions that the others have begun. */
  private static final class JdbcTransactions extends JdbcTransactionManager {
    private static final long serialVersionUID = 1L;

    JdbcTransactions(DataSource dataSource) {
      super(dataSource);
    }

    boolean isActive() {
      return isExistingTransaction(doGetTransaction());
    }
  }
}
