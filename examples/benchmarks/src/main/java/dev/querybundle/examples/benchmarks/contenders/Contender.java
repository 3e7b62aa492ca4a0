package dev.querybundle.examples.benchmarks.contenders;

import dev.querybundle.Dialect;
import dev.querybundle.examples.benchmarks.shop.Shop;
import java.sql.SQLException;

/** A way to reach a database. */
public enum Contender {
  QUERYBUNDLE("QueryBundle"),
  /** With a new {@code Db.of(connection)} for each call, on the connections that JDBC gets. */
  DB_OF("Db.of(connection)"),
  JDBC("Ordinary JDBC"),
  TUNED_JDBC("Hand-tuned JDBC"),
  JDBC_CLIENT("Spring JdbcClient"),
  JDBI("Jdbi"),
  MYBATIS("MyBatis"),
  JOOQ("jOOQ"),
  VERTX("Vert.x");

  private final String title;

  Contender(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  public boolean supports(Dialect dialect) {
    return this != VERTX || dialect == Dialect.POSTGRESQL;
  }

  /** Opens the shop on the database at this JDBC URL, which holds the settings that all share. */
  public Shop open(String url, Access access) throws SQLException {
    return switch (this) {
      case QUERYBUNDLE -> QueryBundleShop.withOneDb(url, access);
      case DB_OF -> QueryBundleShop.withADbForEachCall(Connections.open(url, access));
      case JDBC -> new JdbcShop(Connections.open(url, access));
      case TUNED_JDBC -> new TunedJdbcShop(url, access);
      case JDBC_CLIENT -> new JdbcClientShop(Connections.open(url, access));
      case JDBI -> new JdbiShop(Connections.open(url, access));
      case MYBATIS -> new MyBatisShop(Connections.open(url, access));
      case VERTX -> new VertxShop(url, access);
      case JOOQ -> new JooqShop(Connections.open(url, access));
    };
  }
}
