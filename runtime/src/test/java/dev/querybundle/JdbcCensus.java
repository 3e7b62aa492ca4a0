package dev.querybundle;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Properties;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.sqlite.jdbc4.JDBC4Connection;

/** Watches real connections, and knows which statements and result sets are open on them. */
public final class JdbcCensus {
  private static final int CACHE_CAPACITY = 256;

  /** An open statement, or the open result set of one. */
  private static final class Opened {
    private final Connection owner;
    private final String sql;
    private final boolean mayBeCached;

    Opened(Connection owner, String sql, boolean mayBeCached) {
      this.owner = owner;
      this.sql = sql;
      this.mayBeCached = mayBeCached;
    }
  }

  private final Set<Opened> statements = ConcurrentHashMap.newKeySet();
  private final Set<Opened> results = ConcurrentHashMap.newKeySet();
  private final Queue<Connection> connections = new ConcurrentLinkedQueue<>();
  private final Queue<String> prepared = new ConcurrentLinkedQueue<>();

  /** Connects. On SQLite it is the driver's own class, so cached statements are seen too. */
  public Connection connect(String url) throws SQLException {
    if (!url.startsWith("jdbc:sqlite:")) {
      return watch(DriverManager.getConnection(url));
    }
    Properties settings = new Properties();
    settings.setProperty("foreign_keys", "true");
    Connection connection =
        new JDBC4Connection(url, url.substring("jdbc:sqlite:".length()), settings) {
          @Override
          public PreparedStatement prepareStatement(String sql, int type, int mode, int hold)
              throws SQLException {
            PreparedStatement real = super.prepareStatement(sql, type, mode, hold);
            return watch(PreparedStatement.class, real, new Opened(this, sql, true));
          }

          @Override
          public Statement createStatement(int type, int mode, int hold) throws SQLException {
            Statement real = super.createStatement(type, mode, hold);
            return watch(Statement.class, real, new Opened(this, "a plain statement", false));
          }
        };
    connections.add(connection);
    return connection;
  }

  /** Wraps a connection. */
  public Connection watch(Connection real) {
    connections.add(real);
    return proxy(
        Connection.class,
        real,
        (method, arguments, result) -> {
          if (result instanceof PreparedStatement statement) {
            Opened opened = new Opened(real, (String) arguments[0], false);
            return watch(PreparedStatement.class, statement, opened);
          }
          return result instanceof Statement statement
              ? watch(Statement.class, statement, new Opened(real, "a plain statement", false))
              : result;
        });
  }

  private <S extends Statement> S watch(Class<S> type, S real, Opened opened) {
    statements.add(opened);
    prepared.add(opened.sql.replace("/**/", ""));
    return proxy(
        type,
        real,
        (method, arguments, result) -> {
          if (method.equals("close")) {
            statements.remove(opened);
            results.remove(opened);
          }
          if (!(result instanceof ResultSet rows)) {
            return result;
          }
          results.add(opened);
          return proxy(
              ResultSet.class,
              rows,
              (called, unused, value) -> {
                if (called.equals("close")) {
                  results.remove(opened);
                }
                return value;
              });
        });
  }

  /** The SQL of every statement that has been prepared, in order. */
  public List<String> prepared() {
    return List.copyOf(prepared);
  }

  public long openConnections() throws SQLException {
    long open = 0;
    for (Connection connection : connections) {
      open += connection.isClosed() ? 0 : 1;
    }
    return open;
  }

  /** What is open and should not be. A bounded cache may keep one statement for each text. */
  public List<String> leaks() throws SQLException {
    List<String> leaks = new ArrayList<>();
    for (Connection connection : connections) {
      Set<String> cached = new HashSet<>();
      for (Opened opened : connection.isClosed() ? Set.<Opened>of() : statements) {
        if (opened.owner.equals(connection)) {
          if (results.contains(opened)) {
            leaks.add("result set of " + opened.sql);
          } else if (!opened.mayBeCached || !cached.add(opened.sql)) {
            leaks.add("statement " + opened.sql);
          }
        }
      }
      if (cached.size() > CACHE_CAPACITY) {
        leaks.add(cached.size() + " cached statements");
      }
    }
    return leaks;
  }

  /** Sees a call's result, and may replace it. */
  public interface After {
    Object apply(String method, Object[] arguments, Object result) throws SQLException;
  }

  /** Wraps a real JDBC object. */
  public static <T> T proxy(Class<T> type, T real, After after) {
    return type.cast(
        Proxy.newProxyInstance(
            JdbcCensus.class.getClassLoader(),
            new Class<?>[] {type},
            (self, method, arguments) -> {
              try {
                return after.apply(method.getName(), arguments, method.invoke(real, arguments));
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            }));
  }
}
