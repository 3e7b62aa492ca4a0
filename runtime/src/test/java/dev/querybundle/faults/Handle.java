package dev.querybundle.faults;

import dev.querybundle.JdbcCensus;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.sqlite.SQLiteDataSource;

/** Kinds of pools' and frameworks' wrappers, by what they show of the connection behind. */
enum Handle {
  TRANSPARENT,
  OWN_METADATA,
  OPAQUE;

  /** Wraps a real connection, which a close does not reach. */
  Connection around(Connection real, Runnable onClose) {
    AtomicBoolean closed = new AtomicBoolean();
    InvocationHandler handler =
        (self, method, arguments) -> {
          String name = method.getName();
          if (name.equals("close")) {
            if (!closed.getAndSet(true)) {
              onClose.run();
            }
            return null;
          }
          if (name.equals("isClosed") || (name.equals("isWrapperFor") && this == OPAQUE)) {
            return name.equals("isClosed") && closed.get();
          }
          if (name.equals("getMetaData") && this != TRANSPARENT) {
            return JdbcCensus.proxy(
                DatabaseMetaData.class,
                real.getMetaData(),
                (called, unused, result) -> called.equals("getConnection") ? self : result);
          }
          try {
            return method.invoke(real, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    return (Connection)
        Proxy.newProxyInstance(
            Handle.class.getClassLoader(), new Class<?>[] {Connection.class}, handler);
  }

  static DataSource handingOut(Supplier<Connection> connections) {
    return new SQLiteDataSource() {
      @Override
      public Connection getConnection() {
        return connections.get();
      }
    };
  }
}
