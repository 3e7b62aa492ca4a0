package dev.querybundle.faults;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.querybundle.Db;
import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.apache.tomcat.jdbc.pool.PoolProperties;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * A Db as an application would make it.
 *
 * @param callers runs work in a transaction of the application's own; null if the Db joins none
 */
record Setup(Db db, Consumer<Runnable> callers, AutoCloseable resource) {
  private static final int POOL_SIZE = 6;

  enum Factory {
    OPEN,
    CONNECTION,
    OF,
    JOINING,
    MANAGED
  }

  enum Pool {
    NONE,
    HIKARI,
    TOMCAT,
    AGROAL
  }

  static Setup of(String url, Factory factory, Pool pool, boolean autoCommit) throws Exception {
    if (factory == Factory.OPEN) {
      Db db = Db.open(url);
      return new Setup(db, null, db);
    }
    if (factory == Factory.CONNECTION) {
      Connection connection = DriverManager.getConnection(url);
      return new Setup(Db.of(connection), work -> inTransaction(connection, work), connection);
    }
    DataSource source = pool(url, pool, autoCommit);
    AutoCloseable closing =
        source instanceof org.apache.tomcat.jdbc.pool.DataSource tomcat
            ? tomcat::close
            : (AutoCloseable) source;
    if (factory == Factory.OF) {
      return new Setup(Db.of(source), null, closing);
    }
    DataSource proxy = new TransactionAwareDataSourceProxy(source);
    TransactionTemplate spring = new TransactionTemplate(new DataSourceTransactionManager(source));
    Db db =
        factory == Factory.JOINING
            ? Db.joining(proxy)
            : Db.managed(proxy, TransactionSynchronizationManager::isActualTransactionActive);
    return new Setup(db, work -> spring.executeWithoutResult(status -> work.run()), closing);
  }

  /** Each has its makers' defaults, so only HikariCP rolls back on return. */
  private static DataSource pool(String url, Pool pool, boolean autoCommit) throws SQLException {
    if (pool == Pool.HIKARI) {
      HikariConfig config = new HikariConfig();
      config.setJdbcUrl(url);
      config.setAutoCommit(autoCommit);
      config.setMaximumPoolSize(POOL_SIZE);
      return new HikariDataSource(config);
    }
    if (pool == Pool.TOMCAT) {
      PoolProperties config = new PoolProperties();
      config.setUrl(url);
      config.setDriverClassName(DriverManager.getDriver(url).getClass().getName());
      config.setDefaultAutoCommit(autoCommit);
      config.setInitialSize(2);
      config.setMinIdle(2);
      config.setMaxIdle(POOL_SIZE);
      config.setMaxActive(POOL_SIZE);
      return new org.apache.tomcat.jdbc.pool.DataSource(config);
    }
    return AgroalDataSource.from(
        new AgroalDataSourceConfigurationSupplier()
            .connectionPoolConfiguration(
                config ->
                    config
                        .maxSize(POOL_SIZE)
                        .connectionFactoryConfiguration(
                            factory -> factory.jdbcUrl(url).autoCommit(autoCommit))));
  }

  private static void inTransaction(Connection connection, Runnable work) {
    try {
      connection.setAutoCommit(false);
      try {
        work.run();
      } catch (RuntimeException e) {
        connection.rollback();
        throw e;
      } finally {
        connection.setAutoCommit(true);
      }
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
